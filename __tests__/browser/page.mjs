// What the browser runs. It leaves its findings in the page's title.
import { configure, ExistingPath, InRange, Int, is, List, Nested, parse, Validated } from "validated-descriptors";

const violations = [];
document.addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));
if (document.location.search === "?off") configure({ compile: false });

class Job extends Validated {
  static workers = Int().and(InRange(1, 16));
}
class Queue extends Validated {
  static jobs = List(Nested(Job));
}

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

const [job] = parse(Queue, { jobs: [{ workers: 1 }] }).jobs;
job.workers++;
const findings = {
  refused: errorOf(() => (job.workers = 0)),
  json: JSON.stringify(job),
  verdicts: [is(Queue, { jobs: [job] }), is(Queue, { jobs: [{ workers: 0 }] })],
  path: errorOf(() => ExistingPath().parse("a")),
  violations,
};
// A violation is reported in a later task.
globalThis.setTimeout(() => (document.title = JSON.stringify(findings)), 200);

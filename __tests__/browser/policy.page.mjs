// What the browser runs. It leaves its findings in the page's title.
import {
  configure,
  DateTime,
  decode,
  ExistingPath,
  InstanceOf,
  InRange,
  Int,
  is,
  List,
  Nested,
  parse,
  Validated,
} from "validated-descriptors";

const violations = [];
document.addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));
if (document.location.search === "?off") configure({ compile: false });

class Job extends Validated {
  static workers = Int().and(InRange(1, 16));
}
class Queue extends Validated {
  static jobs = List(Nested(Job));
}

class Upload extends Validated {
  static sentAt = DateTime();
  static job = Nested(Job);
  static files = List(InstanceOf(globalThis.File)).default([]);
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
const query = new globalThis.URLSearchParams("sent_at=2024-01-31&job.workers=3");
const form = new globalThis.FormData();
for (const [key, value] of query) form.append(key, value);
form.append("files", new globalThis.File(["text"], "a.txt"));
const findings = {
  decoded: [JSON.stringify(decode(Upload, query)), decode(Upload, form).files.map(({ name }) => name)],
  refused: errorOf(() => (job.workers = 0)),
  json: JSON.stringify(job),
  verdicts: [is(Queue, { jobs: [job] }), is(Queue, { jobs: [{ workers: 0 }] })],
  path: errorOf(() => ExistingPath().parse("a")),
  violations,
};
// A violation is reported in a later task.
globalThis.setTimeout(() => (document.title = JSON.stringify(findings)), 200);

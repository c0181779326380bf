import { measure } from "mitata";

const ROUNDS = { least: 7, most: 31 };
/** Slow work stops short of the most rounds once it has taken this long. */
const MILLISECONDS_FOR_A_COMPARISON = 10_000;

let serial = 0;

/**
 * A function that evaluates `expression` for each `x` of the inputs and keeps every result. Each contender gets a loop
 * of its own, since a shared one would be optimised for whichever came first.
 */
export function loop({ expression, scope = {}, inputs }) {
  const constants = Object.keys(scope).map((name) => `const ${name} = scope.${name};`);
  const body = `for (let i = 0; i < inputs.length; i++) { let x = inputs[i]; results[i] = ${expression}; } return results;`;
  const source = `/* ${serial++} */ ${constants.join("")} const results = []; return () => { ${body} };`;
  return new Function("scope", "inputs", source)(scope, inputs);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Nanoseconds for one input, by contender. A shared machine changes its speed from one second to the next, so contenders
 * take short turns, and each is set beside the first contender's time of the same round.
 */
export async function compare(entries) {
  const runs = Object.entries(entries).map(([name, entry]) => ({
    name,
    run: loop(entry),
    count: entry.inputs.length,
    times: [],
  }));
  const deadline = performance.now() + MILLISECONDS_FOR_A_COMPARISON;
  for (let round = 0; round < (performance.now() < deadline ? ROUNDS.most : ROUNDS.least); round++) {
    for (const { run, count, times } of runs) {
      const { p50 } = await measure(run, { min_cpu_time: 20e6, min_samples: 3, batch_threshold: 0, gc: false });
      times.push(p50 / count);
    }
  }
  const first = runs[0].times;
  const ratioToFirst = (times) => median(times.map((time, round) => time / first[round]));
  return Object.fromEntries(runs.map(({ name, times }) => [name, ratioToFirst(times) * median(first)]));
}

const UNITS = [
  [1e9, "s"],
  [1e6, "ms"],
  [1e3, "µs"],
  [0, "ns"],
];

function duration(nanoseconds) {
  const [size, unit] = UNITS.find(([least]) => nanoseconds >= least);
  return `${(nanoseconds / (size || 1)).toPrecision(3)} ${unit}`;
}

export function print(title, times, reference = Object.keys(times)[0]) {
  console.log(`\n${title}`);
  for (const [name, time] of Object.entries(times)) {
    console.log(
      `  ${name.padEnd(28)}${duration(time).padStart(10)}${(time / times[reference]).toFixed(2).padStart(9)}x`,
    );
  }
}

/**
 * Heap growth for one input, over a stretch too short for a collection to hide any. The median of several counts, since
 * the engine now and then takes a page of heap for itself.
 */
export function allocation(entry) {
  const run = loop(entry);
  for (let n = 0; n < 20_000; n++) run();
  const growth = Array.from({ length: 9 }, () => {
    globalThis.gc();
    const before = process.memoryUsage().heapUsed;
    for (let n = 0; n < 100; n++) run();
    return process.memoryUsage().heapUsed - before;
  });
  return median(growth) / (100 * entry.inputs.length);
}

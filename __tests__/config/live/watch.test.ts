import { renameSync, rmSync, symlinkSync, truncateSync } from "node:fs";
import { setImmediate, setTimeout } from "node:timers/promises";
import * as v from "validated-descriptors";
import { load, watch } from "validated-descriptors/config";
import { classOf, expectMisuse, useFolder } from "../../support";

const { at, file } = useFolder();

const X = classOf({ low: v.Int().default(0), high: v.Int().default(0), token: v.Str().secret().default("none") });
v.rule(X, ["low", "high"], ({ low, high }: any) => low !== high && "must equal high");
const text = (n: number) => `{ "low": ${n}, "high": ${n} }`;

let stop = () => {};
afterEach(() => stop());

function start(options: object = { files: [at("a.json")] }) {
  const config: any = load(X, options);
  const [errors, lows]: [Error[], number[]] = [[], []];
  v.observe(config, ({ field }) => field === "low" && lows.push(config.low === config.high ? config.low : NaN));
  stop = watch(config, { interval: 2, onError: (error) => errors.push(error) });
  return { config, errors, lows };
}

/** Waits for a condition. The test's own time limit ends the wait if it never holds. */
async function until(holds: () => unknown) {
  while (!holds()) await setTimeout(2, undefined, { ref: false });
}

test.each<[string, (n: number) => void]>([
  ["saved in place", (n) => file("a.json", text(n))],
  ["renamed over", (n) => renameSync(file("next.json", text(n)), at("a.json"))],
  [
    "swapped by a link",
    (n) => (symlinkSync(file(`v${n}/a.json`, text(n)), at("link")), renameSync(at("link"), at("a.json"))),
  ],
])("a file that is %s, several times", async (_, save) => {
  save(1);
  const { config, errors, lows } = start();
  for (const n of [2, 3, 4]) {
    save(n);
    await until(() => config.low === n);
  }
  expect([lows, errors]).toEqual([[2, 3, 4], []]);
});

test("a change between the load and the watch is not missed", async () => {
  const config: any = load(X, { files: [file("a.json", text(1))] });
  file("a.json", text(2));
  stop = watch(config, { interval: 2 });
  await until(() => config.low === 2);
  expect(config.high).toBe(2);
});

test("a file that is deleted or emptied is reported, keeps the values, and is read when it is back", async () => {
  file("a.json", text(1));
  const { config, errors, lows } = start();
  rmSync(at("a.json"));
  await until(() => errors.length === 1);
  file("a.json", text(2));
  await until(() => config.low === 2);
  truncateSync(at("a.json"));
  await until(() => errors.length === 2);
  file("a.json", text(3));
  await until(() => config.low === 3);
  expect([lows, errors.map(({ message }) => message)]).toEqual([
    [2, 3],
    [expect.stringContaining("does not exist"), expect.stringContaining("has become empty")],
  ]);
});

test("an optional file is read when it appears, folder and all, and so is its parent", async () => {
  const { config } = start({ files: [{ path: at("new/a.json"), optional: true }], extends: "base" });
  file("base.json", text(1));
  file("new/a.json", '{ "base": "../base.json" }');
  await until(() => config.low === 1);
  file("base.json", text(2));
  await until(() => config.low === 2);
  rmSync(at("new"), { recursive: true });
  await until(() => config.low === 0);
  expect(config.high).toBe(0);
});

test("a secret that Kubernetes rotates", async () => {
  const rotate = (version: string) => {
    file(`secrets/..${version}/token`, `${version}\n`);
    symlinkSync(`..${version}`, at("secrets/..data_tmp"));
    renameSync(at("secrets/..data_tmp"), at("secrets/..data"));
  };
  rotate("first");
  symlinkSync("..data/token", at("secrets/token"));
  const { config, errors } = start({ secretsDir: at("secrets") });
  for (const version of ["second", "third"]) {
    rotate(version);
    await until(() => config.token === version);
  }
  expect(errors).toEqual([]);
});

test("through 100 quick saves, some cut short or invalid, the object is valid and ends on the last good one", async () => {
  file("a.json", text(1));
  const { config, errors, lows } = start();
  const BAD = ["", '{ "low": 7', '{ "low": 7, "high": 8 }', '{ "low": "x" }'];
  for (let n = 1; n <= 100; n++) {
    const reported = errors.length;
    file("a.json", n % 5 === 0 ? BAD[(n / 5) % 4]! : text(n));
    if (n === 99) await until(() => config.low === 99);
    else if (n % 25 === 0) await until(() => errors.length > reported);
    else await (n % 3 ? setImmediate() : setTimeout(n % 7));
  }
  expect([config.low, config.high, errors.length >= 4]).toEqual([99, 99, true]);
  expect(lows.filter((low, index) => !(low % 5 > 0 && low > (lows[index - 1] ?? 0)))).toEqual([]);
});

test("once stopped it reads no more, and what an observer throws reaches onError", async () => {
  file("a.json", text(1));
  const stopped = start();
  stop();
  const { config, errors } = start();
  v.observe(config, () => JSON.parse("{"));
  file("a.json", text(2));
  await until(() => errors.length > 0);
  expect([config.low, errors, stopped.config.low]).toEqual([2, [expect.any(SyntaxError)], 1]);
});

test("it keeps no process alive", () => {
  const timers = () => process.getActiveResourcesInfo().filter((name) => name === "Timeout").length;
  const before = timers();
  start({});
  expect(timers()).toBe(before);
});

test.each<[object, string]>([
  [{ onerror() {} }, 'got "onerror"'],
  [{ interval: 0 }, "a number of milliseconds"],
])("the options %j are a TypeError", (options, message) => expectMisuse(() => watch(load(X), options), message));

test("a file that stays empty does not hold up the others", async () => {
  const { config, errors } = start({ files: [file("a.json", text(1)), file("b.yaml", "token: b")] });
  truncateSync(at("b.yaml"));
  await until(() => errors.length === 1);
  file("a.json", text(2));
  await until(() => config.low === 2);
  expect([config.token, errors.length]).toEqual(["none", 1]);
});

test.each<[string, string, () => object]>([
  ["a file", "a.yaml", () => ({ files: [file("a.yaml", "token: kept")] })],
  ["a secret", "secrets/token", () => (file("secrets/token", "kept"), { secretsDir: at("secrets") })],
])("%s that is emptied between the load and the watch is reported, and not read", async (_, name, optionsOf) => {
  const config: any = load(X, optionsOf());
  truncateSync(at(name));
  const errors: Error[] = [];
  stop = watch(config, { interval: 2, onError: (error) => errors.push(error) });
  await until(() => errors.length > 0 || config.token !== "kept");
  expect([config.token, errors[0]?.message]).toEqual(["kept", expect.stringContaining("has become empty")]);
});

test("another program's file beside an emptied secret does not make it count", async () => {
  let loads = 0;
  const Counted = classOf({ token: v.Str().secret(), load: v.Int().factory(() => ++loads) });
  file("secrets/token", "kept");
  const config: any = load(Counted, { secretsDir: at("secrets") });
  const errors: Error[] = [];
  stop = watch(config, { interval: 2, onError: (error) => errors.push(error) });
  truncateSync(at("secrets/token"));
  await until(() => errors.length > 0);
  const before = loads;
  file("secrets/token.swp", "x");
  await until(() => loads > before);
  expect(config.token).toBe("kept");
  file("secrets/token", "new");
  await until(() => config.token === "new");
});

describe("with a tag whose reader runs in the middle of each read", () => {
  const startWith = (read: (text: string) => unknown) =>
    start({ files: [at("a.yaml")], extends: "base", tags: { "!hook": read } });
  const yaml = (n: number, more = "token: !hook x") => `low: ${n}\nhigh: ${n}\n${more}`;

  test("a read that fails is tried again, and reported once", async () => {
    let failures = 0;
    file("a.yaml", yaml(1));
    const { config, errors } = startWith((text) => (failures-- > 0 ? JSON.parse("{") : text));
    failures = 3;
    file("a.yaml", yaml(2));
    await until(() => config.low === 2);
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("reader threw")]);
  });

  test("a file that changes while it is read does not count", async () => {
    file("a.yaml", yaml(1));
    const { config, lows } = startWith((text) => (text === "save" && file("a.yaml", yaml(3)), text));
    file("a.yaml", yaml(2, "token: !hook save"));
    await until(() => config.low === 3);
    expect(lows).toEqual([3]);
  });

  test("nor does a new parent, which nobody has seen to stand still", async () => {
    file("a.yaml", yaml(1));
    const { config, lows } = startWith((text) => (text === "save" && file("b.yaml", yaml(3)), text));
    file("b.yaml", yaml(2, "token: !hook save"));
    file("a.yaml", "base: b.yaml");
    await until(() => config.low === 3);
    expect(lows).toEqual([3]);
  });
});

test("a secretsDir that is removed is reported, keeps its values, and is read when it is back", async () => {
  file("secrets/token", "kept");
  const { config, errors } = start({ secretsDir: at("secrets") });
  renameSync(at("secrets"), at("gone"));
  await until(() => errors.length > 0 || config.token !== "kept");
  expect([config.token, errors[0]?.message]).toEqual(["kept", expect.stringContaining("secretsDir has been removed")]);
  file("secrets/token", "new");
  await until(() => config.token === "new");
});

test("what an async observer rejects with reaches onError", async () => {
  file("a.json", text(1));
  const { config, errors } = start();
  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the rejection is what is tested
  v.observe(config, async ({ field }) => field === "low" && JSON.parse(await setImmediate("{")));
  file("a.json", text(2));
  await until(() => errors.length > 0);
  expect([config.low, errors]).toEqual([2, [expect.any(SyntaxError)]]);
});

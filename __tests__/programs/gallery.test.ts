import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, useFolder } from "../support";

const { at, file } = useFolder();

function tsNode(...rest: string[]) {
  const args = [require.resolve("ts-node/dist/bin.js"), "--project", "examples/tsconfig.json", ...rest];
  const env = { ...process.env, TMPDIR: at(), FORCE_COLOR: "0" };
  return spawnSync(process.execPath, args, { cwd: ROOT, env, encoding: "utf8" });
}

const start = (...names: string[]) => tsNode("examples/index.ts", ...names);

const PRINTS: Record<string, string[]> = {
  batch: [
    'inputDir must be an existing path, got "txets"',
    "left a folder behind: false",
    "out/run-1/fruit.txt: pear 3, fig 2",
  ],
  types: ["accepted  a good phase", "Sample.count must be an integer, got 7.5"],
  ranges: ["corners must be greater than 2, got 2", "Polygon { corners: 3, quadrant: 4, scale: -0.5 }"],
  values: ["The stored path is absolute: true", "The stored tag is urgent", "must satisfy isLeapYear, got 2100"],
  composition: ["accepted  even = 8", 'must have the property "size"', "must be greater than 9 or less than -9, got 9"],
  "stock-item": ["accepted  quantity += 1", "quantity -2 is too small", "4 of Toner are worth 180"],
  custom: ["must be a multiple of 64, got 1000"],
  order: ["Order.lines[1].product is required", "could get round the check: false"],
  booking: ["it cannot end at 11 if it starts at 14", "observed  to: 11 -> 16"],
  budget: ["Order.lines: cost 130 of 100", "observed  lines.1.quantity is 4", "accepted  toner.quantity = 99"],
  undo: [
    "shows     1 Toner, 6 Paper\naccepted  more paper",
    "Order.lines: cost 150 of 100\nshows     6 Paper\naccepted  no toner",
    "shows     1 Toner, 6 Paper\naccepted  undo\nshows     1 Toner, 2 Paper\naccepted  undo\nshows     1 Toner, 6 Paper\naccepted  redo",
    "The paper is still the same instance: true",
    "Two snapshots share the line that did not change: true",
  ],
  optimisers: [
    "timeLimit: 5400",
    "Run.optimiser.beta must be between 0 and 1",
    'must be one of "adam", "sgd", got "rmsprop"',
  ],
  secrets: ["password: '[secret]'", "did you mean password?"],
  training: [
    "train.yaml:2:9",
    "broken.yaml:1:13: Training.batchSize must be an integer without commas",
    "--no-shuffle",
  ],
  hydra: [
    '"resnet-0.05"',
    "The network has 50 layers",
    "has no option resent (it has mlp, resnet); did you mean resnet?",
  ],
  experiment: [
    '"runs/large-0.01"  base.yaml:7:10, from large.yaml:3:9, --optimizer.lr',
    "resolved with { interpolation: true }",
  ],
  service: [
    ".env:3:17: Service.db.password must have a length of at least 12, got [secret]",
    "did you mean APP_DB_PASSWORD?",
    "observed  db.port is 6432\naccepted  a reload",
    "refused   a reload",
    "port: 8080\ndebug: true",
  ],
  schemas: ['"seat_count"', "must be between 1 and 50"],
  "patch-route": [
    '200 {"name":"Ada","signature":"A. L.","mail":{"digest":"weekly","maxPerDay":5},"plan":"free"}',
    '200 {"name":"Ada","mail":{"digest":"weekly","maxPerDay":5},"plan":"free"}',
    '422 [{"path":"mail.maxPerDay","rule":"must be between 0 and 50"},{"path":"plan","rule":"is read-only and already set"}]',
    '400 {"error":"The body is not JSON"}',
    "The name is still Ada",
  ],
  porting: [
    'Duration("seconds").default(8 * 3600)',
    "settings.py:15: Settings.host_name: this default is not",
    "The exit status is 1",
  ],
};

test("the gallery runs every example, prints what it should, and cleans up", () => {
  const { stdout, stderr, status } = start();
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  const outputs = Object.fromEntries(
    stdout
      .split("\n== ")
      .slice(1)
      .map((text) => [text.split(":")[0], text]),
  );
  const files = readdirSync(join(ROOT, "examples")).filter((name) => !/^(index|support|tsconfig)\./.test(name));
  expect(Object.keys(outputs)).toEqual(Object.keys(PRINTS));
  expect(files.sort()).toEqual(
    Object.keys(PRINTS)
      .map((name) => `${name}.ts`)
      .sort(),
  );
  for (const [name, texts] of Object.entries(PRINTS)) for (const text of texts) expect(outputs[name]).toContain(text);
  expect(stdout).not.toContain("tulip");
  expect(readdirSync(at()).filter((name) => name.startsWith("gallery"))).toEqual([]);
});

test("one example runs by name, and an unknown name gets the list", () => {
  expect(start("ranges").stdout.match(/^== \S+/gm)).toEqual(["== ranges:"]);
  expect(start("nothing")).toMatchObject({ status: 2, stderr: expect.stringContaining("stock-item") });
});

test("the gallery runs the source, not the last build", () => {
  const script = `for (const entry of ["", "/config"]) console.log(require("module").createRequire(process.cwd() + "/").resolve("validated-descriptors" + entry))`;
  const { stdout } = tsNode(file("where.js", script));
  expect(stdout).toBe(`${join(ROOT, "lib/index.ts")}\n${join(ROOT, "lib/config/index.ts")}\n`);
});

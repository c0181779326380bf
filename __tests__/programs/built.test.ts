// The built package, in Node processes of its own.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ROOT, useFolder } from "../support";

const { at, file } = useFolder();

beforeAll(() => {
  execFileSync(process.execPath, [join(ROOT, "node_modules/rollup/dist/bin/rollup"), "--config", "--silent"], {
    cwd: ROOT,
  });
});

beforeEach(() => {
  mkdirSync(at("node_modules"));
  symlinkSync(ROOT, at("node_modules/validated-descriptors"), "junction");
});

function run(source: string, args: string[] = [], nodeFlags: string[] = []) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [...nodeFlags, file("main.mjs", source), ...args], {
    cwd: at(),
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: "0" },
  });
  return { stdout, stderr, status };
}

const JOB = `
  import * as v from "validated-descriptors";
  import { load, loadOrExit } from "validated-descriptors/config";
  class Job extends v.Validated {
    static out = v.MadePath().default("out");
    static workers = v.Int().and(v.InRange(1, 16)).default(4);
  }`;

test("it works where code generation is forbidden", () => {
  const source = `${JOB}
    const job = load(Job, { argv: ["--workers=2"] });
    job.workers++;
    try { job.workers = 0 } catch (error) { console.log(error.message) }
    console.log(job.workers, v.is(Job, {}), v.is(Job, { workers: 0 }));`;
  expect(run(source, [], ["--disallow-code-generation-from-strings"])).toEqual({
    stdout: "Job.workers must be between 1 and 16, got 0\n3 true false\n",
    stderr: "",
    status: 0,
  });
});

test("the ESM and CommonJS builds recognise each other's descriptors, instances and errors", () => {
  const source = `
    import assert from "node:assert/strict";
    import { createRequire } from "node:module";
    import * as esm from "validated-descriptors";
    import * as esmConfig from "validated-descriptors/config";
    const require = createRequire(import.meta.url);
    const [cjs, cjsConfig] = [require("validated-descriptors"), require("validated-descriptors/config")];
    assert.notEqual(esm.Validated, cjs.Validated);
    for (const [a, b, config, otherConfig] of [[esm, cjs, cjsConfig, esmConfig], [cjs, esm, esmConfig, cjsConfig]]) {
      class Inner extends b.Validated { static token = a.Str().secret().default("hunter2"); }
      class X extends a.Validated { static n = b.Int().and(a.Positive()).default(1); static inner = a.Nested(Inner); }
      const x = config.load(X);
      assert(x instanceof b.Validated && b.Int() instanceof a.Int && b.Int() instanceof a.Descriptor);
      assert.throws(() => b.update(x, { n: 0 }), a.ValidationError);
      assert.throws(() => config.load(X, { argv: ["--n=0"] }), a.ValidationError);
      b.unset(x, "n");
      assert.equal(JSON.stringify(b.clone(x)), '{"n":1,"inner":{"token":"[secret]"}}');
      assert.match(otherConfig.explain(x), /inner.token/);
      b.freeze(x);
      assert.throws(() => { x.n = 2 }, b.ValidationError);
    }
    console.log("done");`;
  expect(run(source)).toEqual({ stdout: "done\n", stderr: "", status: 0 });
});

// Here because arktype is ESM-only, which jest does not load.
test("an arktype schema is a field", () => {
  const source = `${JOB}
    import { type } from ${JSON.stringify(pathToFileURL(require.resolve("arktype")))};
    const size = v.Schema(type({ n: "string.numeric.parse" }));
    console.log(size.parse({ n: "2" }));
    try { size.parse({ n: 2 }) } catch (error) { console.log(error.issues[0].path) }`;
  expect(run(source)).toEqual({ stdout: "{ n: 2 }\n[ 'n' ]\n", stderr: "", status: 0 });
});

describe("loadOrExit", () => {
  const source = `${JOB} console.log(loadOrExit(Job, { argv: process.argv.slice(2) }).workers);`;

  test("returns the instance", () =>
    expect(run(source, ["--workers", "2"])).toEqual({ stdout: "2\n", stderr: "", status: 0 }));

  test("prints the report without a stack and exits 2", () => {
    const stderr = "--workers: Job.workers must be between 1 and 16, got 0\n";
    expect([run(source, ["--workers", "0"]), existsSync(at("out"))]).toEqual([
      { stdout: "", stderr, status: 2 },
      false,
    ]);
  });

  test.each(["--help", "-h"])("answers %s, whatever else is wrong, and makes no directory", (flag) => {
    const stdout = expect.stringContaining("--workers <integer>");
    expect([run(source, ["--workers=0", flag]), existsSync(at("out"))]).toEqual([
      { stdout, stderr: "", status: 0 },
      false,
    ]);
  });
});

test("the command runs from its one file, which has the licences of what it bundles and is no part of the library", () => {
  const command = join(ROOT, "dist/port.cjs");
  const { status, stdout } = spawnSync(
    process.execPath,
    [command, "port", file("job.py", "class Job:\n  n: int = f()")],
    { encoding: "utf8" },
  );
  expect([status, stdout]).toEqual([1, expect.stringContaining("static n = Int().optional();")]);
  const text = readFileSync(command, "utf8");
  for (const name of ["py-ast", "prettier"]) {
    expect(text.includes(readFileSync(join(ROOT, "node_modules", name, "LICENSE"), "utf8"))).toBe(true);
    expect(text.includes(`require("${name}`) || text.includes(`require('${name}`)).toBe(false);
  }
  for (const name of ["index.mjs", "index.cjs", "config.mjs", "config.cjs"]) {
    expect(/py-ast|prettier|TODO\(port\)/.test(readFileSync(join(ROOT, "dist", name), "utf8"))).toBe(false);
  }
});

test("the main entry imports nothing", () => {
  for (const name of ["index.mjs", "index.cjs"]) {
    expect(readFileSync(join(ROOT, "dist", name), "utf8")).not.toMatch(/^import |\brequire\(/m);
  }
});

function bundleOf(contents: string) {
  const stdin = { contents: `import * as v from "validated-descriptors"; ${contents}`, resolveDir: at() };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0]!;
}

test("a bundle keeps only what a class uses", () => {
  const { text } = bundleOf(`
    export class X extends v.Validated {
      static a = v.Str().and(v.RegexMatch(/^a/));
      static b = v.Int().and(v.InRange(1, 5));
    }`);
  for (const unused of ["MadePath", "ForceNumeric", "Frozenset", "draft-07", "too small", "Observers"])
    expect(text).not.toContain(unused);
});

test("a class with a list of nested instances and safeParse bundles to less than 16 kB", () => {
  const { contents } = bundleOf(`
    class Line extends v.Validated { static title = v.Str(); static price = v.Float(); }
    class Order extends v.Validated { static id = v.Int(); static lines = v.List(v.Nested(Line)); }
    export const read = (data) => v.safeParse(Order, data);`);
  expect(gzipSync(contents, { level: 9 }).length).toBeLessThan(16_000);
});

test("a million parses, checks and refusals under a rule run in a heap of 96 MB", () => {
  const source = `
    import * as v from "validated-descriptors";
    class Line extends v.Validated { static quantity = v.Int(); }
    class Order extends v.Validated {
      static budget = v.Int();
      static lines = v.List(v.Nested(Line));
      static { v.rule(this, ["lines", "budget"], ({ lines, budget }) => lines[0].quantity > budget && "are over"); }
    }
    const shared = new Line({ quantity: 2 });
    const loops = [
      () => v.parse(Order, { budget: 2, lines: [{ quantity: 2 }] }),
      (n) => v.is(Order, { budget: 2, lines: [n % 2 ? shared : { quantity: 2 }] }),
      (n) => !v.safeParse(Order, { budget: 1, lines: [n % 2 ? shared : { quantity: 2 }] }).success,
    ];
    console.log(loops.map((each) => {
      let count = 0;
      for (let n = 0; n < 1e6; n++) if (each(n)) count++;
      return count;
    }).join());`;
  expect(run(source, [], ["--max-old-space-size=96"])).toEqual({
    stdout: "1000000,1000000,1000000\n",
    stderr: "",
    status: 0,
  });
}, 600_000);

test("what another release has made is a clear TypeError", () => {
  const source = `
    import * as v from "validated-descriptors";
    // Every release so far has branded its classes in this way, with another value.
    const foreign = (name) => Object.create({ [Symbol.for("validated-descriptors." + name)]: true });
    const uses = [
      () => v.freeze(foreign("Validated")),
      () => v.List(foreign("Descriptor")),
      () => new (class extends v.Validated { static a = foreign("Descriptor"); })(),
    ];
    for (const use of uses) try { use() } catch (error) { console.log(error.name, /another release/.test(error.message)) }`;
  expect(run(source).stdout).toBe("TypeError true\n".repeat(3));
});

test("a definition's own keys are not taken for the library's", () => {
  const source = `
    import { Descriptor } from "validated-descriptors";
    const keys = Object.fromEntries([..."abcdefghijklmnopqrstuvwxyz"].map((letter) => [letter, 1]));
    const even = new Descriptor({ ...keys, rule: "must be even", test: (value) => value % 2 === 0 });
    console.log(even.is(2), even.is(3));`;
  expect(run(source)).toEqual({ stdout: "true false\n", stderr: "", status: 0 });
});

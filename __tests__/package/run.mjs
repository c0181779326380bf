// Installs the package as a user would, from a tarball and from a git URL. It needs the npm registry and git.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { RELEASES, TOOLS } from "./released.mjs";
import { run } from "./support.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "package-"));
const COMPILERS = { ts5: "typescript@5.0", ts59: "typescript@5.9", ts6: "typescript@6", ts7: "typescript@7" };

function project(name, ...packages) {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  run(cwd, "npm", "install", "--no-audit", "--no-fund", ...packages);
  return cwd;
}

function checkJavaScript(cwd) {
  const program = `class X extends v.Validated { static n = v.Int() }; console.log(config.load(X, { argv: ["--n", "1e3"] }).n + "")`;
  for (const [type, load] of Object.entries({ module: "await import", commonjs: "require" })) {
    const source = `const v = ${load}("validated-descriptors"), config = ${load}("validated-descriptors/config"); ${program}`;
    assert.equal(run(cwd, process.execPath, `--input-type=${type}`, "--eval", source), "1000\n");
  }
}

/** Runs the command through npx, with nothing on the path but Node, npm and a shell: no Python, that is. */
function checkCommand(cwd) {
  const tools = mkdtempSync(join(folder, "tools-"));
  for (const name of ["node", "npx", "sh"])
    symlinkSync(run(cwd, "sh", "-c", `command -v ${name}`).trim(), join(tools, name));
  const npx = (...args) =>
    spawnSync(join(tools, "npx"), ["--no", "--", "validated-descriptors", ...args], {
      cwd,
      encoding: "utf8",
      env: { ...process.env, PATH: tools },
    });
  assert.equal(npx("--version").stdout, `${JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version}\n`);
  writeFileSync(join(cwd, "job.py"), "class Job(BaseModel):\n    max_workers: int = 4\n    host: str = find()\n");
  const { status, stderr } = npx("port", "job.py", "--out", "job.ts");
  assert.deepEqual([status, stderr.split(" ")[0]], [1, "job.py:3:"]);
  assert.match(readFileSync(join(cwd, "job.ts"), "utf8"), /static maxWorkers = Int\(\)\.default\(4\);/);
  writeFileSync(join(cwd, "job.toml"), "port = 80\n");
  assert.match(npx("port", "job.toml").stdout, /static port = Int\(\)\.default\(80\);/);
  assert.deepEqual(
    readdirSync(join(cwd, "node_modules")).filter((name) => /py-ast|prettier/.test(name)),
    [],
  );
}

function checkTypeScript(cwd, alias) {
  const compile = (options, files) => {
    const compilerOptions = {
      strict: true,
      declaration: true,
      target: "es2022",
      types: [],
      outDir: "out",
      rootDir: ".",
      ...options,
    };
    writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: [...files, "node.d.ts"] }));
    run(cwd, process.execPath, `node_modules/${alias}/bin/tsc`);
  };
  compile({ module: "esnext", moduleResolution: "bundler", noEmit: true }, ["main.mts"]);
  compile({ module: "node16" }, ["main.mts", "main.cts", "classes.mts", "classes.cts"]);
  for (const file of ["out/main.mjs", "out/main.cjs"]) assert.equal(run(cwd, process.execPath, file), "a 1 2 1 true\n");
  rmSync(join(cwd, "out"), { recursive: true });
}

try {
  run(root, "npm", "pack", "--pack-destination", folder);
  const tarball = join(folder, readdirSync(folder)[0]);
  run(root, "npx", "--no", "--", "publint", "--strict", tarball);
  run(root, "npx", "--no", "--", "attw", tarball);
  console.log("ok publint and are-the-types-wrong");

  const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const tools = TOOLS.map((name) => `${name}@${devDependencies[name]}`);
  for (const [release, check] of Object.entries(RELEASES)) {
    check(project(release, tarball, ...tools));
    console.log(`ok the programs of release ${release}`);
  }

  const packed = project(
    "packed",
    tarball,
    ...Object.entries(COMPILERS).map(([alias, name]) => `${alias}@npm:${name}`),
  );
  checkJavaScript(packed);
  console.log("ok import and require, from a tarball");
  checkCommand(packed);
  console.log("ok the command, from a tarball");

  for (const name of ["main.mts", "main.cts"])
    copyFileSync(new URL("consumer.ts", import.meta.url), join(packed, name));
  for (const name of ["classes.mts", "classes.cts"])
    copyFileSync(new URL("../types/classes.ts", import.meta.url), join(packed, name));
  // The declarations must not need @types/node, so the one function that the program uses is declared here.
  writeFileSync(
    join(packed, "node.d.ts"),
    'declare module "node:fs" { function writeFileSync(a: string, b: string): void }',
  );
  for (const [alias, name] of Object.entries(COMPILERS)) {
    checkTypeScript(packed, alias);
    console.log(`ok ${name}, under node16 and bundler`);
  }

  // A repository of the files as they are now, committed or not.
  const repository = join(folder, "repository.git");
  const git = (...args) => run(root, "git", `--git-dir=${repository}`, `--work-tree=${root}`, ...args);
  run(folder, "git", "init", "--bare", repository);
  // .gitignore names a folder. A link of that name must stay out too, or npm would install through it.
  mkdirSync(join(repository, "info"), { recursive: true });
  writeFileSync(join(repository, "info/exclude"), "node_modules\n");
  git("add", "--all");
  git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message=test");
  checkJavaScript(project("cloned", `git+${pathToFileURL(repository)}`));
  console.log("ok import and require, from a git URL");
  checkCommand(join(folder, "cloned"));
  console.log("ok the command, from a git URL");
} finally {
  rmSync(folder, { recursive: true, force: true });
}

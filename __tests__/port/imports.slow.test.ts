// Imports inside a project, several files as input, and a folder as output.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { is, parse, toObject } from "validated-descriptors";
import { run } from "../../lib/port/command";
import { useFolder } from "../support";
import { execute, executeFile } from "./support";

const { at, file } = useFolder();

const MODEL = "from pydantic import BaseModel\n";

function project(files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) file(name, text);
}

/** Runs the command on paths in the test's folder, and shows them without that. */
async function command(...args: string[]) {
  const { status, stdout, stderr } = await run(["port", ...args.map((arg) => (arg[0] === "-" ? arg : at(arg)))]);
  return { status, stdout, problems: stderr.replaceAll(`${at()}/`, "").split("\n").slice(0, -1) };
}

const filesIn = (folder: string) =>
  (readdirSync(at(folder), { recursive: true }) as string[]).filter((name) => /\.(?:ts|tmp)$/.test(name)).sort();

const APP = {
  "app/__init__.py": "from .kinds import Colour as Colour\n",
  "app/kinds.py":
    'from enum import Enum\nLIMIT = 8\nclass Colour(Enum):\n  RED = "red"\nclass Unused(Enum):\n  A = f()\n',
  "app/base.py": `${MODEL}class Settings(BaseModel):\n  name: str = "base"\n`,
  "app/db/__init__.py": "from .models import *\n",
  "app/db/models.py": `${MODEL}from ..kinds import LIMIT\nclass Db(BaseModel):\n  pool: int = LIMIT * 2\n`,
  "app/main.py": `import app.kinds
from app import Colour, base
from .db import Db as Database
class Settings(base.Settings):
  colour: Colour = Colour.RED
  size: int = app.kinds.LIMIT
  db: Database = Database()
`,
};

const DEFAULTS = { name: "base", colour: "red", size: 8, db: { pool: 16 } };

test("one module gets what it needs of the others, and nothing else", async () => {
  project(APP);
  const { status, stdout, problems } = await command("app/main.py");
  const module = execute(stdout);
  expect([status, problems, toObject(parse(module.Settings, {}))]).toEqual([0, [], DEFAULTS]);
  expect(Object.keys(module).sort()).toEqual(["BaseSettings", "Colour", "Db", "LIMIT", "Settings", "settingsOptions"]);
});

test("a folder as output gets one module for each Python module", async () => {
  project(APP);
  expect(await command("app/main.py", "--out", "out/")).toEqual({ status: 0, stdout: "", problems: [] });
  expect(filesIn("out")).toEqual(["base.ts", "db/models.ts", "kinds.ts", "main.ts"]);
  expect(toObject(parse(executeFile(at("out/main.ts")).Settings, {}))).toEqual(DEFAULTS);
  expect(readFileSync(at("out/db/models.ts"), "utf8")).toContain('import { LIMIT } from "../kinds.js";');
  expect(readFileSync(at("out/main.ts"), "utf8")).toContain('import { Settings as Settings_ } from "./base.js";');
});

test("a folder as input is ported whole, without hidden folders and installed packages", async () => {
  const stray = `${MODEL}class Stray(BaseModel):\n  a: int\n`;
  project({ ...APP, "app/db/__init__.py": `from .models import *\n${stray}`, "app/.old/a.py": stray });
  project({ "app/venv/pyvenv.cfg": "", "app/venv/a.py": stray, "app/site-packages/a.py": stray });
  const { status, problems } = await command("app", "--out", "out");
  expect([status, problems]).toEqual([1, ["app/kinds.py:6: Unused.A: its name stands in for its value"]]);
  expect(filesIn("out")).toEqual(["base.ts", "db/index.ts", "db/models.ts", "kinds.ts", "main.ts"]);
});

test("several files make one module, unless the output is a folder", async () => {
  project(APP);
  const names = (module: object) => Object.keys(module).sort();
  expect(names(execute((await command("app/base.py", "app/db/models.py")).stdout))).toEqual([
    "Db",
    "LIMIT",
    "Settings",
    "dbOptions",
    "settingsOptions",
  ]);
  await command("app/base.py", "app/db/models.py", "--out", "both.ts");
  expect(names(executeFile(at("both.ts")))).toEqual(["Db", "LIMIT", "Settings", "dbOptions", "settingsOptions"]);
  file("a.yaml", "a: 1");
  expect((await command("app/base.py", "a.yaml")).problems).toEqual([
    "a.yaml: only Python files can be ported together",
  ]);
});

test.each<[string, Record<string, string>, string]>([
  ["in src", { "pyproject.toml": "", "src/lib/a.py": "N = 3" }, "from lib.a import N"],
  [
    "in the second folder of its name",
    { "setup.py": "", "tools/t/a.py": "", "t/a/b.py": "N = 3" },
    "from t.a.b import N",
  ],
  ["beside a script", { "tools/a.py": "N = 3" }, "from a import N"],
  ["of a folder that is a package without saying so", { "tools/a.py": "N = 3" }, "from tools.a import N"],
  ["above, under a marker", { "setup.py": "", "a.py": "N = 3" }, "from a import N"],
  [
    "under __all__",
    { "tools/a.py": "__all__ = ['N']\nN = 3", "tools/b.py": "__all__ = []\nN = 4" },
    "from a import *\nfrom b import *",
  ],
])("a module %s is found", async (_, files, heading) => {
  project({ ...files, "tools/main.py": `${heading}\nclass A:\n  n: int = N` });
  const { stdout, problems } = await command("tools/main.py");
  expect([problems, new (execute(stdout).A)().n]).toEqual([[], 3]);
});

test("a module that is named like the package that it imports does not import itself", async () => {
  project({ "app/__init__.py": "", "app/redis.py": "from redis import Redis\nclass A:\n  a: Redis" });
  expect((await command("app/redis.py")).problems).toEqual([expect.stringContaining("comes from another module")]);
});

test("a base decides the version of pydantic, also by way of a module that only imports it", async () => {
  project({
    "compat.py": "from pydantic.v1 import BaseModel",
    "base.py": "from compat import BaseModel\nclass Base(BaseModel): pass",
    "main.py": "from base import Base\nclass A(Base):\n  a: int | None",
  });
  expect(is(execute((await command("main.py")).stdout).A, {})).toBe(true);
});

test("what is wrong with an import is reported where it stands, and the rest is ported", async () => {
  project({
    "app/__init__.py": "",
    "app/broken.py": "A = 1\nclass (",
    "app/first.py": "from .second import C",
    "app/second.py": "\nfrom .first import C",
    "app/main.py": `from .gone import G
from .broken import A
from .first import C, D
from .unused import U
class M:
  good: int = 1
  rest: list = [G]
  a: int = A
  c: int = C
  d: int = D
`,
  });
  const { status, stdout, problems } = await command("app/main.py");
  expect([status, new (execute(stdout).M)().good]).toEqual([1, 1]);
  expect(problems.filter((line) => !line.includes("this default")).sort()).toEqual([
    expect.stringMatching(/^app\/broken.py:2: this is not Python 3/),
    "app/main.py:1: the module .gone is missing",
    "app/main.py:3: D is missing from the module .first",
    "app/second.py:2: C is imported in a circle, and defined nowhere",
  ]);
  expect(stdout.match(/TODO\(port\)/g)).toHaveLength(problems.length);
});

test("a file of a folder that cannot be read is reported, and the others are ported", async () => {
  project({ "app/a.py": "def (", "app/b.py": "class B:\n  n: int = 1" });
  const { status, problems } = await command("app", "--out", "out");
  expect([status, problems]).toEqual([1, [expect.stringMatching(/^app\/a.py:1: this is not Python 3/)]]);
  expect(new (executeFile(at("out/b.ts")).B)().n).toBe(1);
});

describe("modules that import each other", () => {
  const pair = (guard: string) => ({
    "app/a.py": `${MODEL}${guard}from .b import B\nclass A(BaseModel):\n  b: "B | None" = None`,
    "app/b.py": "from .a import A\nclass B(A):\n  n: int = 1",
  });

  test.each(["a", "b"])("are reported, and work if %s is imported first", async (first) => {
    project(pair(""));
    const { problems } = await command("app", "--out", "out");
    expect(problems).toEqual([expect.stringMatching(/^app\/\w.py:\d: this import is part of a cycle: \w.py, \w.py$/)]);
    const loaded = new Map();
    executeFile(at(`out/${first}.ts`), loaded);
    const [{ A }, { B }] = ["a", "b"].map((name) => executeFile(at(`out/${name}.ts`), loaded));
    expect(Reflect.get(parse(A, { b: { n: 2 } }), "b")).toBeInstanceOf(B);
  });

  test("need no TODO if one does so only for the type checker", async () => {
    project(pair("if TYPE_CHECKING:\n  "));
    expect(await command("app", "--out", "out")).toMatchObject({ status: 0, problems: [] });
  });

  test("may derive from each other without hanging the command", async () => {
    project({ "a.py": "from b import B\nclass A(B):\n  n: int", "b.py": "from a import A\nclass B(A):\n  m: int" });
    expect((await command("a.py")).problems).toContain("b.py:2: B: what it inherits from this base is missing");
  });
});

describe("nothing outside the project's folder is read", () => {
  beforeEach(() => project({ "outside/hidden.py": 'WORD = "tulip"', "inside/pyproject.toml": "" }));
  const main = (heading: string) => file("inside/main.py", `${heading} import WORD\nclass A:\n  a: str = WORD`);

  test.each([
    ["from ..outside.hidden", undefined],
    ["from linked", ["outside/hidden.py", "inside/linked.py"]],
    ["from .linked.hidden", ["outside", "inside/linked"]],
  ])("%s", async (heading, link) => {
    main(heading);
    if (link) symlinkSync(at(link[0]!), at(link[1]!));
    for (const input of ["inside/main.py", "inside"]) {
      const { stdout, problems } = await command(input);
      expect([stdout.includes("tulip"), problems.join()]).toEqual([
        false,
        expect.stringMatching(/inside\/main.py:1: the module \S+ is outside the project's folder/),
      ]);
    }
  });

  test("nor an installed package", async () => {
    main("from venv.lib.hidden");
    project({ "inside/venv/pyvenv.cfg": "", "inside/venv/lib/hidden.py": 'WORD = "tulip"' });
    expect((await command("inside/main.py")).stdout).not.toContain("tulip");
  });

  test("--root names a wider folder", async () => {
    main("from ..outside.hidden");
    expect(await command("inside/main.py", "--root", ".")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("tulip"),
    });
    expect((await command("inside/main.py", "--root", "gone")).problems).toEqual([
      "gone: --root takes a folder that exists",
    ]);
  });
});

describe("a folder is written whole or not at all", () => {
  beforeEach(() => project(APP));

  test("one file that exists stops all, unless --force is given", async () => {
    file("out/main.ts", "mine");
    expect(await command("app/main.py", "--out", "out")).toMatchObject({
      status: 2,
      problems: ["out/main.ts: the file exists; add --force to replace it"],
    });
    expect([filesIn("out"), readFileSync(at("out/main.ts"), "utf8")]).toEqual([["main.ts"], "mine"]);
    expect((await command("app/main.py", "--out", "out", "--force")).status).toBe(0);
    expect(filesIn("out")).toEqual(["base.ts", "db/models.ts", "kinds.ts", "main.ts"]);
  });

  test("a failure on the way removes what was new, and replaces nothing", async () => {
    mkdirSync(at("out"));
    file("out/kinds.ts", "mine");
    // A link to nowhere does not count as a file that exists, and still none can be made in its place.
    symlinkSync(at("nowhere/a"), at("out/main.ts"));
    expect((await command("app/main.py", "--out", "out", "--force")).status).toBe(2);
    expect([filesIn("out"), existsSync(at("out/db"))]).toEqual([["kinds.ts", "main.ts"], false]);
    expect(readFileSync(at("out/kinds.ts"), "utf8")).toBe("mine");
  });
});

test("more files than the limit are refused", async () => {
  for (let count = 0; count <= 2000; count++) file(`app/m${count}.py`, "");
  expect(await command("app")).toMatchObject({
    status: 2,
    problems: ["app: this takes more than 2000 Python files or 20 MB; port a part of it at a time"],
  });
});

test("the methods of an imported base that are not translated share a TODO, and its checks do not", async () => {
  const methods = ["save", "push", "model_post_init"]
    .map((name) => `  def ${name}(self, to): elsewhere(to)\n`)
    .join("");
  project({
    "base.py": `${MODEL}class Base(BaseModel):\n${methods}`,
    "main.py": "from base import Base\nclass A(Base):\n  a: int",
  });
  expect((await command("main.py")).problems).toEqual([
    "base.py:3: Base: these methods are not translated: save, push",
    expect.stringMatching(/^base.py:5: Base.model_post_init/),
  ]);
});

test("a validator from another module is imported from the module that is written for that", async () => {
  project({
    "app/checks.py": "def even(n):\n  return n - n % 2",
    "app/main.py": `${MODEL}from .checks import even\nclass A(BaseModel):\n  n: int\n  _n = field_validator("n")(even)`,
  });
  expect((await command("app/main.py", "--out", "out/")).problems).toEqual([]);
  expect([filesIn("out"), new (executeFile(at("out/main.ts")).A)({ n: -3 }).n]).toEqual([["checks.ts", "main.ts"], -4]);
});

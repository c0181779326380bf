// Code that assigns, rewrites the raw data or works with paths, against what Python did with the same input.
import { mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { is, parse, safeParse, toObject } from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { useFolder } from "../support";
import { execute, ported, PYTHON, recorded } from "./support";

const { at, file } = useFolder();

describe("state.py", () => {
  const [{ links, properties, made }, ...places] = recorded("state.jsonl");
  let result: Awaited<ReturnType<typeof ported>>;
  beforeAll(async () => void (result = await ported(join(PYTHON, "state.py"))));

  test("nothing is left to do", () => expect(result.todos).toEqual([]));

  test("it accepts, refuses and produces what Python does", () => {
    for (const [name, data, answer] of made) {
      const outcome = safeParse(result.module[name], data);
      const found = outcome.success ? JSON.parse(JSON.stringify(outcome.data)) : null;
      expect([name, data, found, is(result.module[name], data)]).toEqual([name, data, answer, answer !== null]);
    }
  });

  test("a nested class assigns once, from the values that the sources give", () => {
    expect([[], ["--layer.width=1"]].map((argv) => toObject(load(result.module.Network, { argv })))).toEqual([
      { layer: { width: 4, inner: 16, names: ["n16"] } },
      { layer: { width: 1, inner: 4, names: ["n4"] } },
    ]);
  });

  test("paths and private attributes are what they are in Python", () => {
    mkdirSync(at("work/a/b"), { recursive: true });
    for (const [link, target] of Object.entries<string>(links)) symlinkSync(target, at(`work/${link}`));
    const top = realpathSync(at("."));
    const program = { env: {}, cwd: () => `${top}/work` };
    const { Place } = execute(result.code, { process: program });
    for (const [path, env, answers] of places) {
      program.env = env;
      const place: any = parse(Place, { path });
      const found = properties.map((name: string) => {
        try {
          return JSON.parse(JSON.stringify(place[name]).replaceAll(top, "<top>"));
        } catch {
          return null;
        }
      });
      expect([path, found, toObject(place)]).toEqual([path, answers, { path }]);
    }
  });
});

const check = (name: string, ...lines: string[]) =>
  `@model_validator(mode="after")\n  def ${name}(self):\n    ${[...lines, "return self"].join("\n    ")}`;
const rewrite = (key: string, value: string) =>
  `def __init__(self, **d):\n    if "${key}" in d: d["${key}"] = ${value}\n    super().__init__(**d)`;
const COUNTER = "_n: int = 0\n  def step(self):\n    self._n = self._n + 1\n    return self._n";

test.each([
  ["assigns a value of another type", check("f", "self.a = 'x'")],
  ["assigns to a field with a bound", `b: PositiveInt = 1\n  ${check("f", "self.b = self.a")}`],
  ["assigns to a frozen field", `model_config = {"frozen": True}\n  ${check("f", "self.a = 1")}`],
  ["assigns, and so runs itself", `model_config = {"validate_assignment": True}\n  ${check("f", "self.a = 1")}`],
  ["assigns what may raise", check("f", "self.a = 1 // self.a")],
  ["assigns in a loop", check("f", "for n in [1, 2]: self.a = n")],
  ["assigns to what it checks", check("f", "assert self.a < 5", "self.a = 9")],
  ["assigns to what another checks", `${check("f", "self.a = 9")}\n  ${check("g", "assert self.a < 5")}`],
  [
    "assigns to what another checks by a getter",
    `${check("f", "self.a = 9")}\n  ${check("g", "assert self.b < 5")}\n  @property\n  def b(self): return self.a`,
  ],
  ["assigns to a field outside a check", "def f(self): self.a = 1"],
  [
    "tests what a call changes",
    `${COUNTER}\n  def f(self):\n    if self._n == 0:\n      self.step()\n      return self._n\n    return 5`,
  ],
  ["would make a call twice", `${COUNTER}\n  def f(self): return 0 < self.step() < 2`],
  ["is private, beside a check", `_n: int = 0\n  ${check("f", "assert self.a < 5")}`],
  ["rewrites a key from another", rewrite("a", 'd["b"]')],
  ["rewrites a key that is no field's", rewrite("b", 'int(d["b"])')],
  ["rewrites the key of a field with an alias", `b: int = Field(1, alias="c")\n  ${rewrite("b", "2")}`],
])("code that %s is one TODO", async (_, text) => {
  const { module, todos } = await ported(
    file("a.py", `from pydantic import *\nclass M(BaseModel):\n  a: int\n  ${text}`),
  );
  expect([todos.map(({ reason }) => reason), new module.M({ a: 0 }).a]).toEqual([
    [expect.stringMatching(/^M\.(?:f|_n|__init__)\b.* not translated/)],
    0,
  ]);
});

// Validators, checks after construction and properties, against what Python did with the same input.
import { join } from "node:path";
import { is, parse, safeParse } from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { accepts, useFolder } from "../support";
import { ported, PYTHON, recorded } from "./support";

const { file } = useFolder();

describe("validators.py", () => {
  let result: Awaited<ReturnType<typeof ported>>;
  beforeAll(async () => void (result = await ported(join(PYTHON, "validators.py"))));

  test("nothing is left to do", () => expect(result.todos).toEqual([]));

  test("it accepts, refuses and produces what Python does, with its messages", () => {
    for (const [name, data, answer] of recorded("validators.jsonl")) {
      const outcome: any = safeParse(result.module[name], data);
      const found = outcome.success
        ? JSON.parse(JSON.stringify(Object.fromEntries(Object.keys(answer).map((key) => [key, outcome.data[key]]))))
        : [answer].flat().filter((text) => outcome.issues.some(({ message }: any) => message.includes(text)));
      expect([name, data, found]).toEqual([name, data, answer]);
    }
  });

  test("the code is what one would write", () => {
    expect(result.code).toContain("static slug = Str().and(Apply(isSlug)).nullable().default(null);");
    expect(result.code).toContain('rule(this, ["end", "start"], ({ end, start }) => {');
    expect(result.code).toContain(
      "/** Any case will do. */\nexport function known(v: string): string {\n  // Spaces too.",
    );
  });

  test("a value of the wrong type does not get a validator's message", () => {
    expect(() => parse(result.module.Steps, { slug: 1 })).toThrow("must be a string");
    expect(() => parse(result.module.Old, { token: 1 })).toThrow("must be a string");
  });

  test("a model ignores unknown keys, at any depth, and a dataclass does not", () => {
    const { Job, jobOptions, Batch, batchOptions } = result.module;
    expect([
      safeParse(Job, { other: 1 }, jobOptions).success,
      safeParse(Job, { span: { end: 1, other: 1 } }).success,
      safeParse(Batch, { other: 1 }, batchOptions).success,
    ]).toEqual([true, true, false]);
  });

  test("a validator that takes the raw value gets a variable as text", () => {
    const env = { SIZE: "7", TAGS: "a, b", ON: "sure", MODE: "XB", TITLE: "" };
    expect({ ...load(result.module.Raw, { env }) }).toEqual({
      size: 7,
      tags: ["a", "b"],
      on: true,
      mode: "b",
      title: "untitled",
    });
  });

  test("the checks hold for later writes too", () => {
    const job: any = parse(result.module.Job, { span: { end: 2 } });
    expect([() => (job.span.end = -1), () => (job.folder = "a"), () => (job.span.end = 3)].map(accepts)).toEqual([
      false,
      false,
      true,
    ]);
  });
});

const HEADING = "from typing import *\nfrom pydantic import *\nfrom pydantic_settings import BaseSettings\n";

async function portOf(...lines: string[]) {
  const { module, todos } = await ported(file("a.py", HEADING + lines.join("\n")));
  return { ...module, reasons: todos.map(({ reason }) => reason) };
}

const UPPER = ['  @field_validator("a")', "  def upper(cls, v): return v.upper()"];

describe("a default", () => {
  test("that Python does not check stays as it is, with a TODO for the same value when it is given", async () => {
    const { M, reasons } = await portOf("class M(BaseModel):", '  a: str = "x"', ...UPPER);
    expect([new M({}).a, new M({ a: "y" }).a]).toEqual(["x", "Y"]);
    expect(reasons).toEqual([expect.stringContaining("Python does not run the validators on the default")]);
  });

  test.each([
    ["class M(BaseSettings):", '  a: str = "x"'],
    ["class M(BaseModel):", '  a: str = Field("x", validate_default=True)'],
    ["class M(BaseModel, validate_default=True):", '  a: str = "x"'],
  ])("is checked under %s%s", async (...lines) => {
    const { M, reasons } = await portOf(...lines, ...UPPER);
    expect([new M({}).a, reasons]).toEqual(["X", []]);
  });

  test("that settings check is converted once", async () => {
    const { M, mOptions } = await portOf(
      "class M(BaseSettings):",
      '  a: str = "x"',
      UPPER[0]!,
      '  def f(cls, v): return v + "/"',
    );
    expect([{}, { A: "y" }].map((env) => Reflect.get(load(M, { ...mOptions, env }), "a"))).toEqual(["x/", "y/"]);
  });

  test("that settings refuse makes the field required", async () => {
    const { M, reasons } = await portOf("class M(BaseSettings):", "  a: Optional[str] = None", ...UPPER);
    expect([is(M, {}), is(M, { a: null }), is(M, { a: "a" }), reasons]).toEqual([false, false, true, []]);
  });
});

test.each([
  ["a wrapping validator", '@field_validator("a", mode="wrap")\n  def f(cls, v, handler): return handler(v)'],
  ["a validator of items", '@validator("a", each_item=True)\n  def f(cls, v): return v'],
  ["a validator of an unknown function", 'f = field_validator("a")(elsewhere)'],
  ["a validator of no field", '@field_validator("b", check_fields=False)\n  def f(cls, v): return v'],
  ["a validator that catches", '@field_validator("a")\n  def f(cls, v):\n    try: return v\n    except E: return 1'],
  ["a check that forgets to return", '@model_validator(mode="after")\n  def f(self):\n    assert self.a'],
  ["a check of the raw data", '@model_validator(mode="before")\n  def f(cls, data): return data'],
  ["a check that logs", "def model_post_init(self, _):\n    logger.info('a')"],
  ["a method that pydantic calls", "def model_dump(self): return 1"],
  ["a property with another decorator", "@property\n  @traced\n  def f(self): return 1"],
  ["a number that may print in two ways", "@property\n  def f(self): return str(max(self.a, 1.0))"],
  ["a boolean compared to a number", "@property\n  def f(self): return self.a == True"],
  ["a private attribute", "_cache: dict = PrivateAttr(default_factory=dict)"],
])("%s is one TODO", async (_, text) => {
  const { M, reasons } = await portOf("class M(BaseModel):", "  a: int", `  ${text}`);
  expect([reasons, new M({ a: 0 }).a]).toEqual([[expect.stringMatching(/^M\.\w+.* not translated/)], 0]);
});

test("a validator after one that is not translated is a TODO too, since it would get another value", async () => {
  const first = ['  @field_validator("a")', "  def first(cls, v): return elsewhere(v)"];
  const { M, reasons } = await portOf("class M(BaseModel):", "  a: str", ...first, ...UPPER);
  expect([reasons.length, new M({ a: "x" }).a]).toEqual([2, "x"]);
});

test("a subclass that changes what inherited code counts on is told of", async () => {
  const parent = ["class P(BaseModel):", "  a: str", "  @property", "  def size(self): return len(self.a)"];
  const { reasons } = await portOf(
    ...parent,
    "class A(P):",
    "  a: int",
    "class B(P):",
    "  size: int",
    "class C(P):",
    "  a: Literal['c']",
  );
  expect(reasons).toEqual([
    expect.stringMatching(/^A.a: the code that it inherits/),
    expect.stringMatching(/^B.size: /),
  ]);
});

test("a validator of a base reaches the fields of its subclasses, or is a TODO at each that it cannot", async () => {
  const base = ["class Base(BaseModel):", '  @field_validator("*")', "  def tidy(cls, v): return v.strip()"];
  const { M, reasons } = await portOf(...base, "class M(Base):", "  a: str", "class N(Base):", "  n: int");
  expect([new M({ a: " a " }).a, reasons]).toEqual(["a", [expect.stringContaining("Base.tidy")]]);
});

test("a method of str is a validator, and a validator sees a default set as one", async () => {
  const fields = ['  a: Annotated[str, AfterValidator(str.lower)] = "a"', '  b: set[str] = {"b"}'];
  const check = ['  @field_validator("b")', "  def few(cls, v):", '    assert "b" in v', "    return v"];
  const { M, reasons } = await portOf("class M(BaseModel):", ...fields, ...check);
  expect([new M({ a: "A" }).a, is(M, { b: ["c"] }), reasons]).toEqual(["a", false, []]);
});

test("classes with the same unknown decorator share a TODO that names them", async () => {
  const { reasons } = await portOf(
    ..."ABC".split("").map((name) => `@registered\nclass ${name}(BaseModel):\n  a: int`),
  );
  expect(reasons).toEqual(["A, B, C: this decorator is not translated"]);
});

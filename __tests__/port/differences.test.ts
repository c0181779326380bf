// Python that the nearest descriptor would read in another way. The expected values are pydantic 2.13's.
import { is, toObject } from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { messageOf, useFolder } from "../support";
import { ported } from "./support";

const { file } = useFolder();

const MODEL = "import inspect\nfrom typing import *\nfrom pydantic import BaseModel, Field\n";
const SETTINGS = `${MODEL}from pydantic_settings import BaseSettings\n`;

/** Ports a module whose class `S` is then loaded from variables. */
async function portOf(heading: string, ...lines: string[]) {
  const { module, todos, code } = await ported(file("a.py", heading + lines.join("\n")));
  const read = (env: Record<string, string>): any => toObject(load(module.S, { ...module.sOptions, env }));
  return { S: module.S, code, read, reasons: todos.map(({ reason }) => reason) };
}

test("among classes that ignore unknown keys, the one that knows them takes the data", async () => {
  const { read, reasons } = await portOf(
    SETTINGS,
    'class Local(BaseModel): path: str = "/data"',
    "class S3(BaseModel): bucket: str",
    'class S(BaseSettings, extra="ignore"): store: Local | S3',
  );
  expect([read({ STORE: '{"bucket": "b"}' }), reasons]).toEqual([{ store: { bucket: "b" } }, []]);
  expect(messageOf(() => read({ STORE: '{"bucket": "b", "other": 1}' }))).toContain("other");
});

test("a variable stays a string under a union, unless that is read from left to right", async () => {
  const { read } = await portOf(
    SETTINGS,
    "class Inner(BaseModel): flag: bool | str = True",
    'class S(BaseSettings, env_nested_delimiter="__"):',
    '  version: float | str = "1"',
    '  first: int | str = Field(0, union_mode="left_to_right")',
    "  inner: Inner",
  );
  expect(read({ VERSION: "3.10", FIRST: "5", INNER__FLAG: "no" })).toEqual({
    version: "3.10",
    first: 5,
    inner: { flag: "no" },
  });
});

test("a class before a dict is tried first", async () => {
  const { read } = await portOf(
    MODEL,
    "class D(BaseModel):\n  a: int = 1\n  b: int = 2",
    "class S(BaseModel): d: Union[D, dict]",
  );
  expect(read({ D: '{"a": 3}' })).toEqual({ d: { a: 3, b: 2 } });
});

test("variables reach into a nested field by its alias", async () => {
  const lines = (options: string) => [
    'class D(BaseModel): host: str = "h"',
    `class S(BaseSettings, env_nested_delimiter="__"${options}): main_db: D = Field(D(), alias="database")`,
  ];
  const { read, reasons } = await portOf(SETTINGS, ...lines(""));
  expect([read({ DATABASE__HOST: "x" }), reasons]).toEqual([{ mainDb: { host: "x" } }, []]);
  const prefixed = await portOf(SETTINGS, ...lines(', env_prefix="A_"'));
  expect([prefixed.read({ DATABASE__HOST: "x" }), prefixed.reasons]).toEqual([{ mainDb: { host: "x" } }, []]);
});

test("a variable that Python would not read is not read", async () => {
  const { read, reasons } = await portOf(
    SETTINGS,
    "class S(BaseSettings, case_sensitive=True):",
    '  api_key: str = Field("d", alias="STRIPE_KEY")',
    '  debug: bool = Field(False, alias="APP_DEBUG")',
    '  home: str = "index"',
  );
  const values = read({ API_KEY: "x", DEBUG: "1", HOME: "/root" });
  expect([values, reasons]).toEqual([{ apiKey: "d", debug: false, home: "index" }, []]);
});

test.each([
  ["  class Config: from_attributes = True", false],
  ['  b: str = Field("ab", pattern="b")\n  class Config: title = "S"', false],
  ["  class Config: orm_mode = True", true],
])("beside %j, an Optional may be left out: %s", async (line, optional) => {
  const { S } = await portOf(MODEL, "class S(BaseModel):", "  a: Optional[int]", line);
  expect(is(S, {})).toBe(optional);
});

test("a POSIX class is a TODO, a Final is a constant, and a tidied description is one", async () => {
  const { S, code, reasons } = await portOf(
    MODEL,
    "class S(BaseModel):",
    '  a: str = Field(pattern="^[[:alpha:]]+$")',
    '  b: int = Field(1, description=inspect.cleandoc("""\n    How many.\n  """).strip())',
    "  LIMIT: Final[int] = 3",
  );
  expect(reasons).toEqual(["S.a: this constraint is not checked"]);
  expect([S.LIMIT, is(S, { a: "abc" })]).toEqual([3, true]);
  expect(code).toContain('.describe("How many.")');
});

// The names and sources of Python's libraries: pydantic-settings, against what it read, and OmegaConf.
import { join } from "node:path";
import { is, parse } from "validated-descriptors";
import { dump, load } from "validated-descriptors/config";
import { useFolder } from "../support";
import { loadedOrNull, ported, PYTHON, recorded, withPlainKeys } from "./support";

const { file } = useFolder();

test("settings read the variables and .env files that pydantic-settings reads", async () => {
  const { module, todos } = await ported(join(PYTHON, "sources.py"));
  const firsts: Record<string, object> = {};
  const [expected, found]: [unknown[], unknown[]] = [[], []];
  for (const [name, env, dotenv, changes] of recorded("sources.jsonl")) {
    const options = module[`${name.toLowerCase()}Options`];
    const envFiles = options.envFiles && [file(".env", dotenv)];
    const label = JSON.stringify([name, env, dotenv]);
    expected.push([label, changes && withPlainKeys({ ...(firsts[name] ??= changes), ...changes })]);
    found.push([label, loadedOrNull(module[name], { ...options, envFiles, env })]);
  }
  expect([todos, found]).toEqual([[], expected]);
});

async function portOf(...lines: string[]) {
  const { module, todos } = await ported(file("a.py", lines.join("\n")));
  return { ...module, reasons: todos.map(({ reason }) => reason) };
}

test.each([
  ["class S(BaseSettings):\n  a: Inner = Inner(n=2)", "also read variables under their own prefix"],
  ["class S(BaseSettings):\n  a: list[Inner] = []", "also read variables under their own prefix"],
  ["class S(BaseModel):\n  a: Inner = Inner()", "only if no source gives them anything"],
  ['class S(BaseSettings, env_file=".env", populate_by_name=True):\n  a: int = Field(1, alias="b")', "weaker source"],
  ["class S(BaseSettings, enable_decoding=False):\n  a: int = 1", "no effect"],
  ["class S(BaseSettings, alias_generator=elsewhere):\n  a: int = 1", "no effect"],
  ["class S(BaseModel, validate_by_alias=False):\n  a: int = 1", "no effect"],
])("%j is a TODO", async (text, reason) => {
  const { reasons } = await portOf("class Inner(BaseSettings):\n  n: int = 1", text);
  expect(reasons).toEqual([expect.stringContaining(reason)]);
});

test("in pydantic 1, an alias is no variable", async () => {
  const { S, sOptions } = await portOf(
    "from pydantic.v1 import BaseSettings, Field",
    'class S(BaseSettings):\n  a: int = Field(1, alias="b")',
  );
  expect([{ A: "2" }, { B: "2" }].map((env) => loadedOrNull(S, { ...sOptions, env }))).toEqual([{ a: 2 }, { a: 1 }]);
});

test("dump writes the names that Python reads", async () => {
  const names = ["T_max", "DEBUG", "top_k", "layer_2", "camelCase", "a_1b"];
  const { M } = await portOf(
    "class M(BaseModel):",
    ...names.map((name) => `  ${name}: int = 1`),
    '  id: int = Field(1, alias="_id")',
  );
  expect(Object.keys(JSON.parse(dump(new M({}), "json")))).toEqual([...names, "_id"]);
});

describe("a dataclass for OmegaConf", () => {
  const HEADING =
    "from omegaconf import II, MISSING\n@dataclass\nclass Db:\n  user: str = MISSING\n@dataclass\nclass C:";
  const yaml = (text: string) => [{ text, format: "yaml" as const }];

  test('has a computed default for "${…}", and a required field for "???"', async () => {
    const fields = [
      'name: str = "???"',
      "lr: float = 1",
      'logs: str = "logs/${name}-${.lr}"',
      'rate: float = II("lr")',
    ];
    const { C, cOptions, reasons } = await portOf(
      HEADING,
      ...[...fields, "db: Db = field(default_factory=Db)"].map((line) => `  ${line}`),
    );
    // The values are those of OmegaConf.merge(OmegaConf.structured(C), …).
    const config = load(C, { ...cOptions, files: yaml("name: run\ndb:\n  user: ${name}") });
    expect(config).toEqual({ name: "run", lr: 1, logs: "logs/run-1.0", rate: 1, db: { user: "run" } });
    expect([is(C, { db: { user: "u" } }), loadedOrNull(C, { files: yaml("name: a") }), reasons]).toEqual([
      false,
      null,
      [],
    ]);
  });

  test.each([
    'a: str = "${b}"\n  b: str = "below"',
    'a: str = "${oc.env:HOME}"',
    'b: Db = None\n  a: str = "${b.user}"',
    'a: list[str] = field(default_factory=lambda: ["???"])',
    'b: int = 1\n  a: int = "${b}"\ncs.store(group="g", name="c", node=C)',
    'b: int = 1\n  a: int = "${b}"\n@dataclass\nclass Root:\n  c: C',
  ])("has a TODO for %j", async (text) => {
    expect((await portOf(HEADING, `  ${text}`)).reasons).toEqual([expect.stringMatching(/^C.a: OmegaConf gives/)]);
  });

  test("without the import, such texts are plain", async () => {
    const { C } = await portOf('@dataclass\nclass C:\n  a: str = "???"');
    expect(parse(C, {})).toEqual({ a: "???" });
  });
});

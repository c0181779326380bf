import { create, toObject } from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { useFolder } from "../support";
import { CONFIG_FILES } from "./config-files";
import { ported } from "./support";

const { at, file } = useFolder();

beforeEach(() => {
  for (const [name, text] of Object.entries(CONFIG_FILES)) file(name, text);
});

/** Ports a file, and loads it with the class and the options that come out. No warning is allowed. */
async function loaded(name: string) {
  const { code, todos, module } = await ported(at(name));
  const [, className, optionsName] = /`load\((\w+), (\w+)\)`/.exec(code)!;
  const [type, options] = [module[className!], module[optionsName!]];
  const onWarning = jest.fn();
  const config: any = load(type, { ...options, env: {}, onWarning });
  expect(onWarning).not.toHaveBeenCalled();
  return { code, lines: todos.map(({ line }) => line), type, options, config, values: toObject(config) };
}

const BASE = {
  batchSize: 64,
  lr: 1e-4,
  python: "3.10",
  code: "007",
  shuffle: false,
  seed: 12345678901234567890n,
  steps: [10, 20],
  resume: null,
  class: "`{x} */",
  constructorField: 1,
  T: 1,
  t: 2,
  mixed: [1, 2.5, "auto"],
  routes: { "/a": 1, "/b": 2 },
  layers: [{ kind: "conv", size: 3 }, { kind: "pool" }],
  db: { name: "app", port: 5432 },
};

test.each<[string, object]>([
  ["base.yaml", BASE],
  ["run.yaml", { ...BASE, db: { name: "app", port: 6432 }, out: "runs/app" }],
  ["app.json", { type: "a", rate: 1, on: "true", empty: {}, _2d: [[1], [2]] }],
  ["app.toml", { since: new Date("2020-01-02T03:00:00Z"), server: { http: { port: 80 } }, workers: [{ name: "a" }] }],
  [
    ".toolrc",
    {
      root: "/srv",
      appMain: {
        root: "/srv",
        ignore: ["E1", "E2"],
        plugins: ["a", "b"],
        dir: "/srv/a",
        share: "5%",
        log: { level: 2 },
        verbose: true,
      },
    },
  ],
  ["model.cfg", { a: { name: "x", width: 8, rows: [1, 2], b: { width: 8 } } }],
])("the class for %s loads it", async (name, expected) => {
  const { values, lines } = await loaded(name);
  expect([values, lines]).toEqual([expected, []]);
});

test("the values become defaults, and comments descriptions", async () => {
  const { type, code } = await loaded("base.yaml");
  expect(toObject(create(type, { layers: BASE.layers }))).toEqual(BASE);
  expect(code).toContain('static batchSize = Int().default(64).describe("How many at once.");');
  expect(code).toContain("static mixed = List(Float().or(Str()))");
});

test("a value that comes from a reference is no default, nor is any variable of this machine", async () => {
  expect((await loaded("run.yaml")).code).toContain("static out = Str();");
  const { code, config } = await loaded(".env");
  expect(code).toContain("static homeDir = Str();");
  expect({ ...config }).toEqual({
    port: 80,
    debug: false,
    empty: "",
    dbPassword: "tulip-1",
    link: "db/tulip-1",
    homeDir: "none",
  });
  expect(code + JSON.stringify(config)).not.toContain("tulip");
});

test("secrets become secret fields, and are not copied", async () => {
  const { code, config, lines } = await loaded("secrets.yaml");
  expect(code).not.toMatch(/tulip|4711/);
  expect(JSON.stringify({ ...config.toJSON(), copy: undefined })).not.toMatch(/tulip|4711/);
  expect([config.password, config.pin, config.credentials.more, lines]).toEqual(["tulip-1", "4711", ["tulip-7"], []]);
  for (const line of ["maxTokens = Int().default(512)", "passwordMinLength = Int().default(8)", "useToken = Bool()"])
    expect(code).toContain(line);
});

test("what only the file's author can know is a TODO, and the class still loads it", async () => {
  expect(await loaded("doubtful.ini")).toMatchObject({ values: { a: { port: 80 } }, lines: [2] });
  const values = { extends: "gone.yaml", host: "name", url: "${nowhere}" };
  expect(await loaded("orphan.yaml")).toMatchObject({ values, lines: [1, 2, 3] });
});

test("a file that no class can load says so", async () => {
  const { todos } = await ported(file("twice.yaml", "a: 1\nb: 2\na: 3\n"));
  expect(todos).toEqual([{ line: 3, reason: "the file does not load yet: a is given twice" }]);
});

test.each([
  ["cls_pw: 1.0", "clsPw = Float().default(1)"],
  ["obj_pw: 1e-3", "objPw = Float().default(0.001)"],
  ['pad_token: "<pad>"', 'padToken = Str().default("<pad>")'],
  ["eos_token_id: 50256", "eosTokenId = Int().default(50256)"],
  ["sort_key: name", 'sortKey = Str().default("name")'],
  ["first_stage_key: jpg", 'firstStageKey = Str().default("jpg")'],
  ["db_pw: tulip", "dbPw = Str().secret()"],
  ["signing_key: name", "signingKey = Str().secret()"],
  ["secret_cache_key: tulip", "secretCacheKey = Str().secret()"],
  ["password: 1.5", "password = Str().secret()"],
  ['access_token: "<yours>"', "accessToken = Str().secret()"],
])("%s gives %s", async (line, field) => {
  expect((await ported(file("one.yaml", line))).code).toContain(`static ${field};`);
});

test("every section has the keys of [DEFAULT], unless it has its own", async () => {
  file("hosts.ini", "[DEFAULT]\nport = 22\nuser = git\n[a]\nport = 2222\n[b]\n[c.d]\nkeep = yes\n");
  expect((await loaded("hosts.ini")).values).toEqual({
    port: 22,
    user: "git",
    a: { port: 2222, user: "git" },
    b: { port: 22, user: "git" },
    c: { d: { port: 22, user: "git", keep: true } },
  });
});

test("an INI value that starts with # is kept, also beside a remark", async () => {
  file("theme.ini", "[a]\ncolor = #007A87\n");
  expect(await loaded("theme.ini")).toMatchObject({ values: { a: { color: "#007A87" } }, lines: [] });
  file("theme.ini", "[a]\nsize = big ; or small\ncolor = #007A87\n");
  const values = { a: { size: "big ; or small", color: "#007A87" } };
  expect(await loaded("theme.ini")).toMatchObject({ values, lines: [2] });
});

test("a reference that cannot be resolved gets a TODO, and the others still work", async () => {
  file("some.yaml", 'name: app\nlog: ${name}.log\nrun:\n  dir: "${now:%Y}"\n  size: 2\n');
  const { code, lines, values } = await loaded("some.yaml");
  expect([values, lines]).toEqual([{ name: "app", log: "app.log", run: { dir: "${now:%Y}", size: 2 } }, [4]]);
  expect(code).toMatch(/TODO\(port\): run\.dir .*\bnow\b/);
  expect(code).toContain("size = Int().default(2)");
});

test("a variable is left for the program to read, and a secret's reference is not copied", async () => {
  const text = "a: 1\nb: ${a}\nhome: ${oc.env:PORTED_HOME}\npassword: x${a}-tulip-${gone}\nrows: ['${lost}']\n";
  const { code, todos, module } = await ported(file("env.yaml", text));
  const options = { ...module.envConfigOptions, env: { PORTED_HOME: "/h" }, values: { password: "p", rows: [] } };
  expect(load(module.EnvConfig, options)).toMatchObject({ b: 1, home: "/h" });
  expect([todos.map(({ line }) => line), code.includes("tulip")]).toEqual([[3, 4, 5], false]);
});

test("a tag or a reference in a parent file does not turn the parent off", async () => {
  file("parent.yaml", 'depth: 50\nsizes: !!python/object/apply:eval ["[1]"]\nlabel: r${depth}\n');
  const path = file("child.yaml", "_BASE_: parent.yaml\ndepth: 101\n");
  expect((await loaded("child.yaml")).values).toEqual({ depth: 101, sizes: ["[1]"], label: "r101" });
  expect((await ported(path)).todos).toEqual([
    { file: at("parent.yaml"), line: 2, reason: expect.stringContaining("!!python/object/apply:eval") },
  ]);
});

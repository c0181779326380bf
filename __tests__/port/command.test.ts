import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../lib/port/command";
import { ROOT, useFolder } from "../support";

const { at, file } = useFolder();

const JOB = "from dataclasses import dataclass\n\n@dataclass\nclass Job:\n    workers: int = 4\n";
const MODULE = `import { Int, Validated } from "validated-descriptors";

export class Job extends Validated<typeof Job> {
  static workers = Int().default(4);
}
`;
const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const failure = (text: string) => ({ status: 2, stdout: "", stderr: `${text}\n` });

test.each([
  ["as it is", JOB],
  ["with a form feed", JOB.replace("\n\n", "\n\f\n")],
  ["with a byte order mark and Windows line ends", `\ufeff${JOB.replaceAll("\n", "\r\n")}`],
  ["with tabs, and no final line end", JOB.replace("    ", "\t").trimEnd()],
])("it prints the module of a file %s", async (_, text) => {
  expect(await run(["port", file("job.py", text)])).toEqual({ status: 0, stdout: MODULE, stderr: "" });
});

test.each(["A, B", "* Größe, b.C, f(1, 2)", "A,"])("`except %s:` of Python 3.14 is read", async (types) => {
  const text = `try:\n  pass\nexcept ${types}:\n  a, b = 1, 2\n${JOB}`;
  expect(await run(["port", file("job.py", text)])).toEqual({ status: 0, stdout: MODULE, stderr: "" });
});

test("--format says what a file is", async () => {
  expect((await run(["port", file("job.txt", JOB), "--format", "python"])).stdout).toBe(MODULE);
  expect((await run(["port", file("job", "a: 1"), "--format=yaml"])).stdout).toContain('format: "yaml"');
  expect((await run(["port", file("job.env.example", "A=1")])).stdout).toContain("envFiles");
});

test("what doubles with each line does not hang it", async () => {
  const diamonds = lines(
    40,
    (n) => `class L${n}(C${n}): pass\nclass R${n}(C${n}): pass\nclass C${n + 1}(L${n}, R${n}): pass`,
  );
  const values = lines(60, (n) => `V${n + 1} = [V${n}, V${n}]`);
  const { stdout, stderr } = await run([
    "port",
    file("a.py", `V0 = [1]\n${values}\nclass C0(BaseModel):\n  a: list = V60\n${diamonds}`),
  ]);
  expect([stdout.includes("export class C40 extends L39 {}"), stderr]).toEqual([
    true,
    expect.stringMatching(/^.*:63: C0.a: this default.*\n$/),
  ]);
});

test("a class with a base from another module is known by its options", async () => {
  const text = 'from .base import Base\nclass Dev(Base):\n  class Config:\n    env_file = "dev.env"\n';
  expect((await run(["port", file("dev.py", text)])).stdout).toContain(
    'envFiles: [{ path: "dev.env", optional: true }]',
  );
});

test("--help and --version", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await run(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(await run(["port", "--help"])).toEqual({ status: 0, stdout: expect.stringContaining("1 MB"), stderr: "" });
});

test("a TODO is listed with its file and line, and makes the status 1", async () => {
  expect(await run(["port", file("job.py", `${JOB}    home: str = find()\n`)])).toEqual({
    status: 1,
    stdout: expect.stringContaining("  //   find()\n  static home = Str().optional();"),
    stderr: `${at("job.py")}:6: Job.home: this default is not translated, so the field starts unset\n`,
  });
});

test("--out writes a file, and replaces one only with --force", async () => {
  const args = ["port", file("job.py", JOB), "--out", at("job.ts")];
  expect(await run(args)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(at("job.ts"), "utf8")).toBe(MODULE);
  file("job.ts", "mine");
  expect(await run(args)).toEqual(failure(`${at("job.ts")}: the file exists; add --force to replace it`));
  expect(readFileSync(at("job.ts"), "utf8")).toBe("mine");
  expect((await run([...args, "--force"])).status).toBe(0);
  expect([readFileSync(at("job.ts"), "utf8"), readdirSync(at())]).toEqual([MODULE, ["job.py", "job.ts"]]);
});

test("--force keeps a link and a file's mode, and spares the input and, on an error, the output", async () => {
  const input = file("job.py", JOB);
  chmodSync(file("real.ts", "mine"), 0o600);
  symlinkSync(at("real.ts"), at("link.ts"));
  expect((await run(["port", file("bad.py", "class ("), "-fo", at("link.ts")])).status).toBe(2);
  expect(readFileSync(at("real.ts"), "utf8")).toBe("mine");
  await run(["port", input, "-fo", at("link.ts")]);
  expect([lstatSync(at("link.ts")).isSymbolicLink(), statSync(at("real.ts")).mode & 0o777]).toEqual([true, 0o600]);
  expect(readFileSync(at("real.ts"), "utf8")).toBe(MODULE);
  expect(await run(["port", input, "-fo", input])).toEqual(failure(`${input}: this is the file to port`));
  expect(await run(["port", input, "-o", at("no/job.ts")])).toEqual(
    failure(`${at("no/job.ts")}: no such file or folder`),
  );
});

test.each<[string, string | Uint8Array, string]>([
  ["latin.py", Buffer.from("# a\n# caf\xe9\n", "latin1"), ":2: the file is not UTF-8 text"],
  ["wide.py", Buffer.from(JOB, "utf16le"), ":1: the file is not UTF-8 text"],
  ["script.py", "\nconst a = 1;", ":2: this is not Python 3: invalid syntax"],
  ["large.py", `${JOB}#${"x".repeat(1e6)}`, ": the file is larger than 1 MB"],
  ["deep.py", `x = ${"(".repeat(50_000)}`, ": the file is nested too deeply"],
  ["empty.py", "", ": the file has no class to port"],
  ["functions.py", "def main():\n    pass\n", ": the file has no class to port"],
  ["errors.py", "class Failure(Exception):\n    pass\n", ": the file has no class with fields to port"],
  ["notes.txt", "hello", ": by its name this is neither Python nor configuration; say what it is with --format"],
  [
    "doubling.yaml",
    `a0: &a0 { x: 1 }\n${lines(12, (n) => `a${n + 1}: &a${n + 1} { l: *a${n}, r: *a${n} }`)}`,
    ": the file has more than 1000 maps, each of which would be a class",
  ],
  ["empty.yaml", "# nothing\n", ": the file has no keys"],
])("%s gets an error of one line", async (name, content, message) => {
  expect(await run(["port", file(name, content)])).toEqual(failure(at(name) + message));
});

test.each([
  ["broken.json", '{\n"password": "tulip" "a"}', 2],
  ["list.yaml", "- tulip\n", 1],
])("the error for %s has its line and none of its text", async (name, content, line) => {
  const { status, stderr } = await run(["port", file(name, content)]);
  expect([status, stderr.split(" ")[0], stderr.includes("tulip")]).toEqual([2, `${at(name)}:${line}:`, false]);
});

test("a path that is no file", async () => {
  expect(await run(["port", at("gone.py")])).toEqual(failure(`${at("gone.py")}: no such file or folder`));
  expect(await run(["port", at()])).toEqual(failure(`${at()}: the folder has no class to port`));
});

test.each([
  [[], "Expected port FILE"],
  [["prot", "a.py"], 'Unknown command "prot"'],
  [["port"], "port takes files or a folder"],
  [["port", "a.py", "--output=a.ts"], "Unknown option '--output'"],
  [["port", "a.py", "--format=xml"], "--format takes one of python, yaml, json, toml, ini, env"],
])("the arguments %j are refused", async (args, message) => {
  expect(await run(args)).toEqual(failure(`${message}; see validated-descriptors --help`));
});

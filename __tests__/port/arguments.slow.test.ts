// argparse, against what it made of the same command lines.
import { join } from "node:path";
import { help } from "validated-descriptors/config";
import { run } from "../../lib/port/command";
import { useFolder } from "../support";
import { loadedOrNull, ported, PYTHON, recorded, withPlainKeys } from "./support";

const { at, file } = useFolder();

let fixture: ReturnType<typeof ported> | undefined;

const parsed = (type: any, options: object, argv: string[]) => loadedOrNull(type, { ...options, argv });

test("the classes take, refuse and give what the parsers do", async () => {
  const { module, todos } = await (fixture ??= ported(join(PYTHON, "arguments.py")));
  const firsts: Record<string, object> = {};
  const differences = recorded("arguments.jsonl").flatMap(
    ([name, argv, changes]: [string, string[], object | null]) => {
      const expected = changes && withPlainKeys({ ...(firsts[name] ??= changes), ...changes });
      const type = module[`${name.replace(/^./, (first) => first.toUpperCase())}Args`];
      const found = parsed(type, module[`${name}ArgsOptions`], argv);
      const wrong = Object.entries(found ?? {}).filter(
        ([key, value]) => JSON.stringify(value) !== JSON.stringify(expected?.[key]),
      );
      const isSame =
        found && expected
          ? wrong.length === 0 && Object.keys(found).length === Object.keys(expected).length
          : found === expected;
      return isSame ? [] : [[argv.join(" "), changes, found && (expected ? wrong : "accepted")]];
    },
  );
  expect([todos, differences]).toEqual([[], []]);
  expect(help(module.TuneArgs, module.tuneArgsOptions)).toContain("  -v (adds 1), --verbose (adds 1)\n");
  expect(help(module.TrainArgs)).toContain("100% of 10");
});

const portOf = async (...lines: string[]) => {
  const { module, todos } = await ported(
    file("a.py", `import argparse\np = argparse.ArgumentParser()\n${lines.join("\n")}`),
  );
  return { ...module, reasons: todos.map(({ reason }) => reason) };
};

test("a script's parser is Args, and parse_known_args lets other flags pass", async () => {
  const { Args, argsOptions, reasons } = await portOf(
    'if __name__ == "__main__":',
    '  p.add_argument("-n", type=int)',
    "  a, b = p.parse_known_args()",
  );
  expect([parsed(Args, argsOptions, ["--other", "-n", "2"]), argsOptions.argv, reasons]).toEqual([
    { n: 2 },
    process.argv.slice(2),
    [],
  ]);
});

test.each([
  ['p.add_argument("-v", action="count", default=0.5)', "the action count"],
  [
    'p.add_argument("-v", action="count")\np.add_argument("-q", dest="v", action="store_const", const=0)',
    "the action count",
  ],
  ['p.add_argument("--fast", action="store_const", const=max)', "the action store_const"],
  ['p.add_argument("--fast", action="store_const", const=[1])', "the action store_const"],
  ['p.add_argument("--a", action=Custom)', "the action Custom"],
  ['p.add_argument("--a", nargs="?", type=int, const="1")', "needs a value"],
  ['p.add_argument("--a", nargs="?", default="x")', "needs a value"],
  ['p.add_argument("rest", nargs=argparse.REMAINDER)', "its nargs"],
  ['p.add_argument("--a", action="append", default=["x"])', "not added to it"],
  ['p.add_argument("--a", type=argparse.FileType("r"))', "its type"],
  ['p.add_argument("--a", choices=find())', "its choices"],
  ['p.add_argument("--a", choices=["x"], default="y")', "no value that it could be given"],
  ['p.add_argument("--a", default=find())', "its default"],
  ['p.add_argument("--a")\np.add_argument("--b", dest="a", type=int)', "only the first"],
  ['p.add_argument("--version", action="version", version="1")', "this argument"],
  ["for name in NAMES:\n  p.add_argument(name)", "this argument"],
  ['if fast:\n  p.add_argument("--a")', "under a condition"],
  ['def later():\n  p.add_argument("--a")', "under a condition"],
  ['def add(q, n):\n  q.add_argument("--a", default=n)\nn = 1\nadd(p, 2)', "its default"],
  ["p.add_mutually_exclusive_group(required=strict)", "never required"],
  ["Trainer.add_argparse_args(p)", "what this call adds"],
  ['add = p.add_argument\nadd("--a")', "this use of the parser"],
  ['p.add_argument("--a")\nif bad:\n  p.error("no")', "this use of the parser"],
  ['def add(q):\n  q.add_argument("--a")', "made elsewhere"],
  [
    'g = p.add_mutually_exclusive_group()\ng.add_argument("--a", default="x")\ng.add_argument("--b")',
    "only one of this group",
  ],
  ['q = argparse.ArgumentParser(fromfile_prefix_chars="@")', "fromfile_prefix_chars"],
])("%j is a TODO", async (text, reason) => {
  expect((await portOf(text)).reasons).toEqual([expect.stringContaining(reason)]);
});

test("subcommands are named in a TODO, and each gets a class", async () => {
  const lines = ["s = p.add_subparsers()", 's.add_parser("fit").add_argument("-n", type=int)', 's.add_parser("show")'];
  const { FitArgs, reasons } = await portOf(...lines);
  expect([parsed(FitArgs, {}, ["-n1"]), reasons]).toEqual([
    { n: 1 },
    [expect.stringMatching(/^subcommands .* fit, show /)],
  ]);
});

test("traitlets are refused by name", async () => {
  const text =
    "from traitlets import Int\nfrom .base import Base\nclass App(Base):\n  n: int = Int(1).tag(config=True)";
  expect(await run(["port", file("a.py", text)])).toEqual({
    status: 2,
    stdout: "",
    stderr: `${at("a.py")}:3: App uses traitlets, which is not translated, and is left out\n`,
  });
});

test.each<[string, object | null]>([
  ["--epo 1", null],
  ["--no_cuda", { nocuda: true }],
  ["--no-quiet", { quiet: false }],
  ["--seed None", { seed: null }],
  ["--seed 1e3", { seed: 1000 }],
  ["--seed 007", null],
])("unlike in argparse, and as the manual says, %s gives %j", async (line, values) => {
  const { module } = await (fixture ??= ported(join(PYTHON, "arguments.py")));
  expect(parsed(module.TrainArgs, {}, line.split(" "))).toEqual(values && expect.objectContaining(values));
});

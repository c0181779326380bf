import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import * as v from "validated-descriptors";
import { classOf, messageOf, refusal, useFolder } from "../support";

const { at, file } = useFolder();
const contents = () => readdirSync(at());

test("the existing kinds tell files, directories and nothing apart", () => {
  symlinkSync(at("gone"), at("link"));
  const paths = [file("f", ""), at(), at("gone"), at("f", "under"), at("link"), "", 0];
  expect(paths.map((path) => v.ExistingPath().is(path))).toEqual([true, true, false, false, false, false, false]);
  expect(paths.filter((path) => v.ExistingFile().is(path))).toEqual([at("f")]);
  expect(paths.filter((path) => v.ExistingDir().is(path))).toEqual([at()]);
  expect(v.ExistingPath().parse(`${at()}/./f`)).toBe(`${at()}/./f`);
  expect(
    [v.ExistingPath(), v.ExistingFile(), v.ExistingDir()].map((each) => messageOf(() => each.parse("gone"))),
  ).toEqual(["path", "file", "directory"].map((noun) => `Value must be an existing ${noun}, got "gone"`));
});

test("MadePath makes a directory with its parents, and takes one that exists", () => {
  for (const path of [at("a/b/c"), at("a/b"), `${at()}/x/../y/`]) {
    expect(v.MadePath().and(v.ExistingDir()).parse(path)).toBe(path);
  }
  expect(existsSync(at("a/b/c"))).toBe(true);
});

test("MadePath refuses a file, and keeps what the file system said", () => {
  expect(messageOf(() => v.MadePath().parse(file("f", "")))).toMatch(/must be a directory, not a file/);
  const error = refusal(() => v.MadePath().parse(at("f", "under")));
  expect([error.issues[0]!.code, error.cause]).toMatchObject(["path", { code: "ENOTDIR" }]);
  refusal(() => v.MadePath().parse(at("new", "x".repeat(300))));
  expect(contents()).toEqual(["f"]);
});

describe("no directory is left by", () => {
  const never = v.Satisfies(() => false);
  class Picky extends v.Validated {
    static out = v.MadePath();
    invariant() {
      return "never";
    }
  }
  const both = () => ({ out: at("a/b"), n: "bad" });
  const X = classOf({ out: v.MadePath(), n: v.Int() });

  test.each<[string, () => unknown]>([
    ["a later step", () => refusal(() => v.MadePath().and(never).parse(`${at()}/a/../b/c`))],
    ["another field", () => refusal(() => new X(both()))],
    ["update", () => refusal(() => v.update(new X(), both()))],
    ["clone", () => refusal(() => v.clone(new X(), both()))],
    ["an unknown key", () => v.safeParse(X, { out: at("a"), n: 1, other: 1 })],
    ["another item", () => refusal(() => v.List(v.MadePath()).parse([at("a"), at("a/b"), 7]))],
    ["an invariant", () => refusal(() => Reflect.set(new Picky(), "out", at("a")))],
    ["a losing alternative", () => v.MadePath().and(never).or(v.Str()).parse(at("a"))],
    ["is", () => expect([v.MadePath().is(at("a")), v.is(X, { out: at("a"), n: 1 })]).toEqual([true, true])],
    ["an overridden default", () => new (classOf({ out: v.MadePath().default(at("a")) }))({ out: at() })],
    [
      "misuse",
      () =>
        expect(() =>
          v
            .MadePath()
            .and(v.Satisfies(() => Promise.resolve()))
            .parse(at("a")),
        ).toThrow(TypeError),
    ],
  ])("%s", (_, action) => {
    action();
    expect(contents()).toEqual([]);
  });
});

test("undoing spares what was there, and what someone else has put there", () => {
  mkdirSync(at("old"));
  const intrude = v.Satisfies((path: string) => writeFileSync(`${path}/theirs`, ""));
  refusal(() => v.MadePath().and(v.MaxLength(1)).parse(at("old/new")));
  refusal(() => v.MadePath().and(intrude).parse(at("busy")));
  expect([readdirSync(at("old")), readdirSync(at("busy"))]).toEqual([[], ["theirs"]]);
});

test("a directory of a nested class survives when only an earlier alternative loses", () => {
  const Inner = classOf({ out: v.MadePath() });
  const either = v
    .Nested(classOf({ inner: v.Nested(Inner), n: v.Int() }))
    .or(v.Nested(classOf({ inner: v.Nested(Inner) })));
  either.parse({ inner: { out: at("kept") } });
  expect(contents()).toEqual(["kept"]);
});

test("validate notices a path that has gone, and makes nothing", () => {
  const x = new (classOf({ input: v.ExistingFile(), out: v.MadePath() }))({ input: file("f", ""), out: at("out") });
  rmSync(at("f"));
  rmSync(at("out"), { recursive: true });
  expect(v.validate(x).map(({ rule }) => rule)).toEqual(["must be an existing file", "must be an existing directory"]);
  expect(contents()).toEqual([]);
});

test("a default that does not exist is refused only when it is used", () => {
  const X = classOf({ input: v.ExistingDir().default(at("gone")) });
  expect(new X({ input: at() }).input).toBe(at());
  refusal(() => new X());
});

test("undoing finds what it made, even if a link on the way has changed since", () => {
  for (const name of ["first", "second/made"]) mkdirSync(at(name), { recursive: true });
  symlinkSync(at("first"), at("current"));
  const swap = v.Satisfies(() => {
    rmSync(at("current"));
    symlinkSync(at("second"), at("current"));
  });
  refusal(() => v.MadePath().and(swap).parse(at("current/made")));
  expect([readdirSync(at("first")), readdirSync(at("second"))]).toEqual([[], ["made"]]);
});

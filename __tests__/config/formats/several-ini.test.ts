// Several INI files, against the answers of Python's ConfigParser.read that record-configparser.py has written down.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { classOf } from "../../support";
import { loaded, reportFor, source, useLoader, warningsOf } from "../support";

const { at, file } = useLoader();
const filesOf = (...texts: string[]) => texts.map((text) => source("ini", text));
const Web = classOf({ port: v.Int().optional(), url: v.Str().optional() });
const fields = { web: v.Nested(Web) };

const recorded: [boolean, string[], Record<string, object>][] = readFileSync(
  join(__dirname, "configparser.jsonl"),
  "utf8",
)
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

test("one to three generated files give what ConfigParser.read gives, whole and by section", () => {
  const keys = { a: v.Str().optional(), b: v.Str().optional(), c: v.Str().optional() };
  const sections = { web: v.Dict(v.Str()).optional(), db: v.Nested(classOf(keys)).optional() };
  for (const [extended, texts, answer] of recorded) {
    const options = { interpolation: extended ? "extended" : undefined, files: filesOf(...texts) };
    expect([texts, loaded(sections, options)]).toEqual([texts, answer]);
    if (!answer.web) continue;
    const files = options.files.map((each) => ({ ...each, optional: true }));
    expect([texts, loaded(keys, { ...options, files, section: "web" })]).toEqual([texts, answer.web]);
  }
  expect(recorded).toHaveLength(150);
});

test.each([
  ["[web]\nport=1", "[DEFAULT]\nport=2\n[web]", { port: 1 }],
  ["[DEFAULT]\nport=1\n[web]", "[DEFAULT]\nport=2", { port: 2 }],
  ["[DEFAULT]\nhost=a\n[web]\nurl=http://%(host)s", "[DEFAULT]\nhost=b", { url: "http://b" }],
  ["[DEFAULT]\nhost=a", "[web]\nurl=http://%(host)s", { url: "http://a" }],
])("%j and then %j", (first, second, web) => {
  expect(loaded(fields, { files: filesOf(first, second) })).toEqual({ web });
  expect(loaded(Web, { files: filesOf(first, second), section: "web" })).toEqual(web);
});

test("a file of another format keeps its place between them", () => {
  const [first, last] = filesOf("[DEFAULT]\nport=1", "[web]\nurl=u");
  expect(loaded(fields, { files: [first, source("yaml", "web: {port: 2}"), last] }).web.port).toBe(2);
});

test("a parent counts as an earlier file, and %(here)s is the folder of the file that has it", () => {
  file("base/a.ini", "[DEFAULT]\nroot=%(here)s\nhost=a\n[web]\nurl=%(root)s/%(host)s");
  const files = [file("b.ini", "base=base/a.ini\n[DEFAULT]\nhost=b")];
  expect(loaded(fields, { files, extends: "base" }).web.url).toBe(at("base/b"));
});

test("files of which different sections are read do not see each other", () => {
  const other = source("ini", "[other]\n[web]\nport=1", { section: "other" });
  expect(loaded(fields, { files: [other, ...filesOf("[DEFAULT]\nport=2\n[web]")] }).web.port).toBe(2);
});

test("an unknown section is reported once, and a misspelt one is still missed", () => {
  const files = filesOf("[DEFAULT]\nport=1\n[wbe]", "[DEFAULT]\nurl=u\n[web]");
  expect(reportFor(fields, { files }).match(/is not a field/g)).toHaveLength(1);
  expect(reportFor(Web, { files, section: "web" })).toBe('a: the file has no section "web"');
});

test("an extended reference prefers the key of its own section", () => {
  const files = filesOf("[a]\nb=other\n[web]\na.b=own\nurl=${a.b}");
  expect(loaded(fields, { files, interpolation: "extended", unknownKeys: "ignore" }).web.url).toBe("own");
});

test("a %(key)s that no file has is a warning, unless a logger fills it in", () => {
  const warnings = (texts: string[], options = {}, url: object = v.Str()) =>
    warningsOf((onWarning) => load(classOf({ url }), { files: filesOf(...texts), onWarning, ...options }));
  const warning = expect.stringContaining("X.url has %(sshd_log)s, which names no key");
  expect(warnings(["url=%(sshd_log)s"])).toEqual([warning]);
  expect(warnings(["url=%(log)s", "[DEFAULT]\nlog=%(sshd_log)s"])).toEqual([warning]);
  expect(warnings(["url=a%(sshd_log)s"], {}, v.Str().secret())).toEqual([expect.stringContaining("has %(…)s,")]);
  expect(warnings(["url=%(sshd_log)s", "[DEFAULT]\nsshd_log=x"])).toEqual([]);
  expect(warnings(["url=%(asctime)s %(message)s %%(rev)s"])).toEqual([]);
  for (const interpolation of [true, false]) expect(warnings(["url=%(sshd_log)s"], { interpolation })).toEqual([]);
});

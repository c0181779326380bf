import { symlinkSync } from "node:fs";
import * as v from "validated-descriptors";
import { classOf, useFolder } from "../../support";
import { loaded, reportFor } from "../support";

const { at, file } = useFolder();
const Db = classOf({ password: v.Str().secret(), readUser: v.Str().optional() });
const fields = { db: v.Nested(Db) };

test.each(["db-password", "db/password", "DB/PASSWORD", "app-db-password", "APP_DB/password", "db.password"])(
  "the file %s gives db.password",
  (name) => {
    file(`s/${name}`, "tulip\n");
    expect(loaded(fields, { secretsDir: at("s"), envPrefix: "APP_", env: {} })).toEqual({ db: { password: "tulip" } });
  },
);

test("the variable's own name wins over one with a dash or a folder", () => {
  for (const name of ["db-password", "db/password", "db_password", "db/read-user"]) file(`s/${name}`, name);
  expect(loaded(fields, { secretsDir: at("s") }).db).toEqual({ password: "db_password", readUser: "db/read-user" });
});

test("a folder gives the keys of a Dict, and other programs' folders and files are not opened", () => {
  file("s/tokens/eu-west", "1");
  for (const name of ["kubernetes.io/token", "db/other", "tokens/..data/x"]) file(`s/${name}`, Buffer.from([0xff, 0]));
  const all = { tokens: v.Dict(v.Int()), db: v.Nested(Db).optional() };
  expect(loaded(all, { secretsDir: at("s") })).toEqual({ tokens: { "eu-west": 1 } });
});

test("a folder that links to its own parent is an error", () => {
  file("s/tokens/a", "1");
  symlinkSync(at("s/tokens"), at("s/tokens/again"));
  expect(reportFor({ tokens: v.Dict(v.Dict()).or(v.Dict()) }, { secretsDir: at("s") })).toContain("tokens/again");
});

test("of several directories the later one wins, whatever the spellings", () => {
  file("a/DB_PASSWORD", "first");
  file("a/db_read_user", "reader");
  file("b/db-password", "second");
  expect(loaded(fields, { secretsDir: [at("a"), at("b")] }).db).toEqual({ password: "second", readUser: "reader" });
  expect(loaded(fields, { secretsDir: [at("b"), at("a")] }).db.password).toBe("first");
});

test.each(["pins__hunter2", "pins/hunter2"])("the key of a secret Dict is not shown as part of %s", (name) => {
  file(`s/${name}`, "x");
  expect(reportFor({ pins: v.Dict(v.Int()).secret() }, { secretsDir: at("s") })).not.toContain("hunter2");
});

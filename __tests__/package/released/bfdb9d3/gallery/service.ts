import { writeFileSync } from "node:fs";
import { Bool, InRange, Int, List, MinLength, Nested, observe, Str, Url, Validated } from "validated-descriptors";
import { dump, explain, load, reload } from "validated-descriptors/config";
import { attempt, inTemporaryFolder } from "./support";

const Port = Int().and(InRange(1, 65535));

class Database extends Validated<typeof Database> {
  static host = Str().default("localhost");
  static port = Port.default(5432);
  static password = Str().and(MinLength(12)).secret();
}

class Service extends Validated<typeof Service> {
  static port = Port.default(8000);
  static debug = Bool().default(false);
  static origins = List(Url()).default([]);
  static db = Nested(Database);
}

const GOOD = `# Local development
export APP_PORT=8080
APP_DEBUG=off
APP_ORIGINS=http://localhost:\${APP_PORT},https://example.com
APP_DB_PASSWORD=tulip#anchor-47
`;

const BROKEN = `APP_PORT=80800
APP_ORIGINS=https://example.com,localhost:3000
APP_DB_PASSWORD=tulip
APP_DB_PASWORD=tulip#anchor-47
`;

inTemporaryFolder(() => {
  // A real program leaves `env` out, and `process.env` is read.
  const options = { envFiles: [".env"], envPrefix: "APP_", env: { APP_DB_HOST: "db.example.com" } };

  writeFileSync(".env", GOOD);
  const service = load(Service, options);
  console.log(explain(service));
  console.log(`The password has all its ${service.db.password.length} characters\n`);

  // `watch(service, { onError })` would call `reload` whenever the file is saved.
  observe(service, ({ path, value }) => console.log(`observed  ${path.join(".")} is ${String(value)}`), { deep: true });
  writeFileSync(".env", `${GOOD.replace("off", "on")}APP_DB_PORT=6432\n`);
  attempt("a reload of two changes", () => reload(service));

  writeFileSync(".env", BROKEN);
  attempt("a reload of a broken .env", () => reload(service));
  console.log(`\nThe service goes on with what it had:\n${dump(service, "yaml")}`);
});

import { writeFileSync } from "node:fs";
import { Bool, InRange, Int, List, MinLength, Nested, Str, Url, Validated } from "validated-descriptors";
import { explain, load } from "validated-descriptors/config";
import { attempt, inTemporaryFolder } from "./support";

const Port = Int().and(InRange(1, 65535));

class Database extends Validated {
  static host = Str().default("localhost");
  static port = Port.default(5432);
  static password = Str().and(MinLength(12)).secret();
}

class Service extends Validated {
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

  writeFileSync(".env", BROKEN);
  attempt("a broken .env", () => load(Service, options));
});

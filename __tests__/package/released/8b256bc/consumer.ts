// A user's program. run.mjs compiles it against the installed package, as ESM and as CommonJS, and runs it.
import { writeFileSync } from "node:fs";
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";

export class Db extends v.Validated {
  static port = v.Int().and(v.InRange(1, 65535)).default(5432);
  static replicas = v.List(v.Nested(() => Db)).default([]);
  declare port: number;
  declare replicas: readonly Db[];
}

export class App extends v.Validated {
  static title = v.Str().and(v.Apply((text) => text.trim()));
  static mode = v.In(["fast", "safe"]).optional();
  static size = v.ForceNumeric();
  static db = v.Nested(Db);
}
export interface App extends v.Fields<typeof App> {}

export const schema = v.toSchema(App);

@v.ValidNumber("quantity", { minimum: 1 })
class Item {
  quantity = 1;
}

writeFileSync("a.yaml", "title: ' a '");
writeFileSync("a.toml", "db.port = 1");
writeFileSync("a.json", '{ "size": 2 }');
const app = load(App, { files: ["a.yaml", "a.toml", "a.json"] });
const port: number = app.db.port;
try {
  // @ts-expect-error the types are real
  app.mode = "slow";
} catch (error) {
  console.log(app.title, port, app.size, new Item().quantity, error instanceof v.ValidationError);
}

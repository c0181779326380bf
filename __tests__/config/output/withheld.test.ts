import * as v from "validated-descriptors";
import { dump, explain, load } from "validated-descriptors/config";
import { classOf, messageOf } from "../../support";

const loadText = (fields: object, text: string): any =>
  load(classOf(fields), { files: [{ text, format: "yaml" }], interpolation: true });

describe("a value that took in a secret by a reference", () => {
  const start = () => {
    const Db = classOf({ host: v.Str(), port: v.Int().default(1) });
    return loadText(
      { password: v.Secret(v.Str()), urls: v.List(v.Str()), db: v.Nested(Db), other: v.Str().default("open") },
      'password: hunter22\nurls: ["a${password}"]\ndb: {host: "pg://${password}@h"}',
    );
  };

  test.each(['["a${password}"]', '["${password}"]', '[[x, "${password}"]]'])("is hidden in the list %s", (list) => {
    const text = `password: hunter22\nitems: ${list}`;
    const config = loadText({ password: v.Str().secret(), items: v.List() }, text);
    expect(explain(config)).toMatch(/^items +\[secret\]/m);
    expect(dump(config, "json")).toBe("{}\n");
    const items = v.List(v.Any()).and(v.MinLength(5));
    expect(messageOf(() => loadText({ password: v.Str().secret(), items }, text))).not.toContain("hunter22");
  });

  test("stays hidden when it is moved", () => {
    const config = start();
    config.urls = ["z", ...config.urls];
    expect(explain(config)).toContain("open");
    config.other = config.db.host;
    expect(explain(config) + dump(config, "yaml")).not.toContain("hunter22");
  });

  test("stays out of the dump of a part or of a copy", () => {
    const config = start();
    expect(dump(config.db, "json")).toBe('{\n  "port": 1\n}\n');
    expect(JSON.parse(dump(v.clone(config), "json"))).toEqual({ db: { port: 1 }, other: "open" });
  });
});

describe("a default that is computed from a secret", () => {
  const fields = {
    host: v.Str(),
    password: v.Secret(v.Str()),
    url: v.Url().defaultFrom(({ host, password }) => `pg://u:${encodeURIComponent(password.reveal())}@${host}/db`),
    label: v.Str().defaultFrom(({ host }) => `${host}-pool`),
  };

  test("is in no message", () => {
    expect(messageOf(() => loadText(fields, "host: h:port\npassword: hunter22"))).toMatch(/URL, got \[secret\]$/);
    const X = classOf({ p: v.Str().secret(), q: v.Any().defaultFrom(({ p }) => JSON.parse(p)) });
    expect(messageOf(() => new X({ p: "hunter22" }))).not.toContain("hunter22");
  });

  test("stays hidden in any form, by way of other fields, and after the secret has changed", () => {
    const config = loadText(
      {
        password: v.Str().secret(),
        dsn: v.Str(),
        basic: v.Str().defaultFrom(({ password }) => btoa(password)),
        header: v.Str().defaultFrom(({ basic }) => `Basic ${basic}`),
        loud: v.Str().defaultFrom(({ dsn }) => dsn.toUpperCase()),
      },
      "password: hunter22\ndsn: pg://${password}",
    );
    v.update(config, { password: "other", dsn: "open" });
    expect(explain(config).match(/\[secret\]/g)).toHaveLength(4);
    expect(dump(v.clone(config), "json")).toBe('{\n  "dsn": "open"\n}\n');
  });

  test("is hidden where only the value shows that it holds a secret", () => {
    const Login = classOf({ password: v.Str().secret() });
    const X = classOf({ login: v.InstanceOf(Login), basic: v.Str().defaultFrom(({ login }) => btoa(login.password)) });
    expect(dump(new X({ login: new Login({ password: "hunter22" }) }), "yaml")).not.toContain(btoa("hunter22"));
  });

  test("is left out of explain and dump, and one that does not quote it is not", () => {
    const config = loadText(fields, "host: h\npassword: hunter/22");
    expect(explain(config)).toMatch(/url +\[secret\].*\nlabel +"h-pool"/);
    expect(JSON.parse(dump(config, "json"))).toEqual({ host: "h", label: "h-pool" });
  });
});

test("one load says nothing of other instances of its class", () => {
  const X = classOf({ password: v.Str().secret(), user: v.Str(), loud: v.Str().defaultFrom(({ user }) => user + "!") });
  const config = load(X, {
    files: [{ text: "password: postgres\nuser: ${password}", format: "yaml" }],
    interpolation: true,
  });
  expect(dump(config, "json")).toBe("{}\n");
  expect(JSON.parse(dump(new X({ password: "other", user: "postgres" }), "json"))).toEqual({
    user: "postgres",
    loud: "postgres!",
  });
});

test("it stays out of the dump of another instance that has the loaded one as a child", () => {
  const config = loadText({ password: v.Str().secret(), url: v.Str() }, "password: hunter22\nurl: a${password}");
  expect(dump(new (classOf({ config: v.Nested(config.constructor) }))({ config }), "json")).not.toContain("hunter22");
});

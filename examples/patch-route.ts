import { Hono } from "hono";
import { encode, In, InRange, Int, MinLength, Nested, safePatch, Str, Validated } from "validated-descriptors";

class Mail extends Validated<typeof Mail> {
  static digest = In(["daily", "weekly", "never"]).default("daily");
  static maxPerDay = Int().and(InRange(0, 50)).default(5);
}

class Account extends Validated<typeof Account> {
  static name = Str().and(MinLength(1));
  static signature = Str().optional();
  static mail = Nested(Mail);
  // A patch may name any field, so one that a client must not change is read-only.
  static plan = In(["free", "team"]).readonly();
  // `encode` leaves a secret out of the response.
  static password = Str().and(MinLength(12)).secret();
}

const account = new Account({ name: "Ada", signature: "A. L.", mail: {}, plan: "free", password: "tulip-and-fern" });

const app = new Hono().patch("/account", async (context) => {
  const body: unknown = await context.req.json().catch(() => undefined);
  if (body === undefined) return context.json({ error: "The body is not JSON" }, 400);
  const result = safePatch(account, body);
  if (result.success) return context.json(encode(account));
  const problems = result.issues.map(({ path, rule }) => ({ path: path.join("."), rule }));
  return context.json(problems, 422);
});

/** Calls the route directly, without a server. */
async function send(purpose: string, body: string): Promise<void> {
  const response = await app.request("/account", { method: "PATCH", body });
  console.log(`${purpose}\n  PATCH ${body}\n  ${response.status} ${await response.text()}`);
}

async function main(): Promise<void> {
  await send("A nested map is merged", '{ "mail": { "digest": "weekly" } }');
  await send("null unsets a field", '{ "signature": null }');
  await send("Every mistake is reported", '{ "name": "Eve", "mail": { "maxPerDay": 99 }, "plan": "team" }');
  console.log(`The name is still ${account.name}`);
  await send("A broken body", '{ "name": ');
}

export const finished = main();

import { InRange, Int, Schema, toJSONSchema, toSchema, Validated } from "validated-descriptors";
import { z } from "zod";

class Signup extends Validated<typeof Signup> {
  static email = Schema(z.email()).describe("Where the receipt goes.");
  static seatCount = Int().and(InRange(1, 50)).default(1);
}

console.log(JSON.stringify(toJSONSchema(Signup, { keys: "snake_case" }), null, 2));

// This is the call that a web framework or a form library makes.
const { validate } = toSchema(Signup)["~standard"];
for (const body of [{ email: "orders@example.com" }, { email: "orders", seatCount: 0 }]) {
  const result = validate(body);
  if (!result.issues) console.log("accepted ", result.value);
  else for (const { path, message } of result.issues) console.log("refused  ", path, message);
}

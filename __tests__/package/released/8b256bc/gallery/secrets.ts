import { create, MinLength, parse, Str, Validated, type Fields } from "validated-descriptors";
import { attempt } from "./support";

class Login extends Validated {
  static user = Str();
  static password = Str().and(MinLength(12)).secret();
}
interface Login extends Fields<typeof Login> {}

const login = create(Login, { user: "backup", password: "tulip-anchor-47" });
console.log(login);
console.log(JSON.stringify(login));
attempt("a short password", () => (login.password = "tulip"));
attempt("a misspelt key", () => parse(Login, { user: "backup", pasword: "tulip-anchor-47" }));
console.log(`The program itself reads all ${login.password.length} characters`);

import { MinLength, parse, Secret, Str, Validated } from "validated-descriptors";
import { attempt } from "./support";

class Login extends Validated<typeof Login> {
  static user = Str();
  static password = Str().and(MinLength(12)).secret();
  static token = Secret(Str());
}

const login = new Login({ user: "backup", password: "tulip-anchor-47", token: "tulip-7" });
console.log(login);
console.log(JSON.stringify(login));
attempt("a short password", () => (login.password = "tulip"));
attempt("a misspelt key", () => parse(Login, { user: "backup", pasword: "tulip-anchor-47", token: "tulip-7" }));
console.log(`The program itself reads all ${login.password.length} characters`);
// Spreading an instance exposes a .secret() field. A Secret stays hidden.
console.log({ ...login }.token, `has ${login.token.reveal().length} characters`);

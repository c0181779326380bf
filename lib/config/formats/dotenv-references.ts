// `${NAME}` in a .env file. It is expanded as the file is read, since a variable sees only those before it.
import { oneLine } from "../../core/show";
import { SourceError, type Scalar } from "../../reading/tree";
import type { Placeholder, Template } from "./placeholder";
import { parseTemplate } from "./template";
import type { TextAllowance } from "../source-limits";

/** A variable's value, and whether an unset variable has left a gap in it. */
export interface Expansion {
  text: string;
  hasGap: boolean;
}

/** Expands python-dotenv's `${NAME}` and `${NAME:-fallback}`, and a shell's `-`, `?` and `+`, with or without a colon. */
export function expandVariables(
  { text, place }: Scalar,
  find: (name: string) => Expansion | undefined,
  spend: TextAllowance,
): Expansion & { unset: string | undefined } {
  let unset: string | undefined;
  let hasGap = false;

  function insert(found: Expansion): string {
    hasGap ||= found.hasGap;
    return spend(found.text, place);
  }

  function replace({ name: nameTemplate, operator, argument = [], written }: Placeholder): string {
    // A name may have a dash in it.
    const whole = operator && find(written.slice(2, -1));
    if (whole) return insert(whole);
    if (operator === ":") return written;
    const name = expand(nameTemplate);
    const found = find(name);
    const isSet = found !== undefined && (found.text !== "" || !operator?.startsWith(":"));
    if (operator?.endsWith("+")) return isSet ? expand(argument) : "";
    if (operator?.endsWith("?") && !isSet) {
      const detail = `${oneLine(name)} must be set${argument.length > 0 ? `: ${oneLine(expand(argument))}` : ""}`;
      throw new SourceError("reference", "a variable that this value needs is not set", place, detail);
    }
    // Unlike a shell, python-dotenv keeps an empty value even for `:-`.
    if (found) return insert(found);
    if (!operator) [unset, hasGap] = [unset ?? written, true];
    return expand(argument);
  }

  const expand = (template: Template): string =>
    template.map((piece) => (typeof piece === "string" ? piece : replace(piece))).join("");

  // What follows the last brace holds no placeholder, however many it opens.
  const end = text.includes("${") ? text.lastIndexOf("}") + 1 : 0;
  const expanded = end === 0 ? text : expand(parseTemplate(text.slice(0, end), "shell", place)) + text.slice(end);
  return { text: expanded, hasGap, unset };
}

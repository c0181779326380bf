// What a report suggests for an unknown key and for a missing field.
import { holdsSecret } from "../../core/descriptor/structure";
import type { Issue } from "../../core/errors";
import type { ClassInfo } from "../../core/model";
import { oneLine, SECRET, showPath, type IssuePath } from "../../core/text/show";
import { formatOf, type Plan } from "../load-options";
import { flagName, isField, keyName, variableName } from "../../reading/field-names";
import { nearestField } from "../../reading/merge";
import type { Entry } from "../../reading/tree";

/** A field's name in the style of the key that missed it. A variable or a flag spells the whole way to its field. */
function spellLike({ form, key }: Entry, holder: IssuePath, near: string[], prefix: string): string {
  const whole = [...holder.map(String), ...near];
  if (form) return form === "flag" ? flagName(whole) : variableName(whole, prefix);
  return /\p{Ll}\p{Lu}/u.test(key) ? near[0]! : keyName(near).replaceAll("_", key.includes("-") ? "-" : "_");
}

/**
 * An unknown key without what may be a secret: all after a mistyped separator, or the whole of a line that ends like
 * base64 and so was taken for a key.
 */
function discreet({ key, node }: Entry, isMisspelling: boolean): string {
  if (isMisspelling) return key;
  if (node.type === "scalar" && node.value !== null && /^=?$/.test(node.text) && node.place.start >= 0) return SECRET;
  return key.replace(/[\s:=][^]*/, "…");
}

/** The issue for an entry that is no field of `layout`, which stands at `holder` in `root`. */
export function unknownKeyIssue(
  root: ClassInfo,
  holder: IssuePath,
  classInfo: ClassInfo,
  entry: Entry,
  plan: Plan,
): Issue {
  const near = nearestField(classInfo, entry);
  const suggestion = near && spellLike(entry, holder, near, plan.prefix);
  const path = [...holder, holdsSecret(root.self) ? discreet(entry, near !== undefined) : entry.key];
  const help = /^(?:--help|-h)$/.test(entry.place.origin.name) ? "; loadOrExit answers it, load does not" : "";
  const fault = entry.form ? `has no such ${entry.form}` : "is not a field";
  const rule = fault + (suggestion ? `; did you mean ${suggestion}?` : help);
  const message = `${showPath(root.name, entry.form ? [] : path)} ${rule}`;
  return { path, code: "unknown_key", message, rule, ...(suggestion && { suggestion }) };
}

/** The ways to give a field, among the sources that this program reads. A field inside a list or a Dict has none. */
export function waysToGive(root: ClassInfo, path: IssuePath, plan: Plan): string | undefined {
  if (!isField(root, path)) return undefined;
  const { files, section, environment, prefix, argv } = plan;
  const only = files.length === 1 ? files[0] : undefined;
  const key =
    only && formatOf(only) === "env" ? variableName(path, prefix) : (section ? `${section}.` : "") + keyName(path);
  const ways = [
    files.length > 0 && `${key} in ${only?.path ?? "a file"}`,
    environment && `the variable ${variableName(path, prefix)}`,
    argv && `the flag ${flagName(path)}`,
  ].filter((way) => typeof way === "string");
  const last = ways.pop();
  return last ? oneLine(`; give ${ways.length > 0 ? `${ways.join(", ")} or ` : ""}${last}`, 1000) : "";
}

// What a report suggests for an unknown key and for a missing field.
import { holdsSecret } from "../../core/check/structure";
import type { Issue } from "../../core/errors";
import type { ClassInfo } from "../../core/model";
import { oneLine, SECRET, showPath, type IssuePath } from "../../core/show";
import { nearest } from "../../core/spelling";
import { nearestField } from "../../reading/names/field-names";
import type { Entry, Scalar } from "../../reading/tree";
import { sectionsOf, type Plan } from "../plan";
import { oddSpaceIn } from "../sources/odd-spaces";
import { settingsVariablesOf } from "../sources/pydantic/names";
import { descriptorAt, flagName, isField, keyName, nestedFieldsOf, ownNamesOf, variableName } from "../spellings";

/** The variable or flag that an unknown one is nearest to. It may name a nested field, an alias or a name of a field's own. */
function nearestName(
  root: ClassInfo,
  parent: IssuePath,
  classInfo: ClassInfo,
  entry: Entry,
  plan: Plan,
): string | undefined {
  const isFlag = entry.form === "flag";
  const spell = (path: string[]): string => {
    const whole = [...parent.map(String), ...path];
    return isFlag ? flagName(root, whole) : variableName(root, whole, plan.prefix);
  };
  const candidates = new Map<string, () => string>();
  for (const { path, descriptor, opened } of nestedFieldsOf(classInfo)) {
    for (const name of opened ? [] : [path.at(-1)!, ...(descriptor.modifiers.aliases ?? [])]) {
      candidates.set([...path.slice(0, -1), name].join(""), () => spell(path));
    }
  }
  const { flags, variables } = ownNamesOf(root);
  const chosen = Array.from((isFlag ? flags : variables).values(), ({ written }) => written);
  if (isFlag && plan.configFlag) chosen.push(plan.configFlag);
  for (const name of parent.length === 0 ? chosen : []) {
    candidates.set(!isFlag && name.startsWith(plan.prefix) ? name.slice(plan.prefix.length) : name, () => name);
  }
  const find = (key: string): string | undefined =>
    candidates.get(nearest(key.replaceAll(".", ""), candidates.keys()) ?? "")?.();
  // The suggestion for a flag that switches off must not be one that switches on.
  const negated = isFlag && /^no[-_]/i.test(entry.key) ? find(entry.key.slice("no-".length)) : undefined;
  return negated?.startsWith("--") && !negated.startsWith("--no-") ? `--no-${negated.slice(2)}` : find(entry.key);
}

/** The field that an unknown key of a file is nearest to, in the style of that key. */
function nearestKey(classInfo: ClassInfo, key: string): string | undefined {
  const name = nearestField(classInfo, key);
  if (name === undefined || /\p{Ll}\p{Lu}/u.test(key)) return name;
  return keyName(classInfo, [name]).replaceAll("_", key.includes("-") ? "-" : "_");
}

/** Whether a line of INI or .env may be the end of a base64 text, which its padding made a key. */
function endsLikeBase64(key: string, { text, style, place }: Scalar): boolean {
  if (style !== "plain" || place.start < 0) return false;
  const isWord = /^(?:[a-z]+|[A-Z]+)$/.test(key) || /[_. -]/.test(key);
  return text === "=" || (text === "" && !isWord && place.origin.text![place.start - 1] === "=");
}

/** An unknown key without what may be a secret: a piece of a value that was taken for a key, or all after a mistyped separator. */
function discreet({ key, node }: Entry, isMisspelling: boolean): string {
  // In `{password: abc,def}` the comma ends the password.
  if (node.type === "scalar" && node.valueless === "null") return SECRET;
  if (isMisspelling) return key;
  if (node.type === "scalar" && (node.valueless || endsLikeBase64(key, node))) return SECRET;
  return key.replace(/(?<=\S)[\s:=][^]*/, "…");
}

/** The issue for an entry that is no field of `classInfo`, which stands at `parent` in `root`. */
export function unknownKeyIssue(
  root: ClassInfo,
  parent: IssuePath,
  classInfo: ClassInfo,
  entry: Entry,
  plan: Plan,
): Issue {
  const isKey = entry.form === undefined || entry.form === "header";
  const near = isKey ? nearestKey(classInfo, entry.key) : nearestName(root, parent, classInfo, entry, plan);
  const name = holdsSecret(root.self) ? discreet(entry, near !== undefined) : entry.key;
  const suggestion = near && name !== SECRET ? oneLine(near, 1000) : undefined;
  const path = [...parent, name];
  const odd = oddSpaceIn(entry.key);
  let rule = isKey ? "is not a field" : `has no such ${entry.form}`;
  if (odd) rule += `; the name has ${odd}`;
  if (suggestion) rule += `; did you mean ${suggestion}?`;
  else if (/^(?:--help|-h)$/.test(entry.place.origin.name)) rule += "; loadOrExit answers it, load does not";
  const message = `${showPath(root.name, isKey ? path : [])} ${rule}`;
  return { path, code: "unknown_key", message, rule, ...(suggestion && { suggestion }) };
}

const withOthers = ([first, ...others]: readonly string[]): string =>
  others.length > 0 ? `${first} (or ${others.join(", ")})` : first!;

/** The ways to give a field, among the sources that this program reads. A field inside a list or a Dict has none. */
export function waysToGive(root: ClassInfo, path: IssuePath, plan: Plan): string | undefined {
  if (!isField(root, path)) return undefined;
  const { files, shared, environment, prefix, argv, secretsDirs, configFlag } = plan;
  const { aliases = [], variables = [], flags = [], positional } = descriptorAt(root, path)!.modifiers;
  const only = files.length === 1 && !configFlag ? files[0] : undefined;
  const [variable, ...others] = plan.pydantic
    ? settingsVariablesOf(root, path, plan)
    : [variableName(root, path, prefix)];
  const section = sectionsOf(only?.own.section === undefined ? shared : only.own).slice(-1);
  const key = only?.format === "env" ? variable! : [...section, keyName(root, path)].join(".");
  const variableNames = [...(environment ? [variable!] : []), ...(plan.pydantic ? others : variables)];
  const ways = [
    (files.length > 0 || configFlag) && `${withOthers([key, ...aliases])} in ${only?.name ?? "a file"}`,
    secretsDirs.length > 0 && `the file ${variable} in ${withOthers(secretsDirs)}`,
    variableNames.length > 0 && `the variable ${withOthers(variableNames)}`,
    argv &&
      (positional
        ? `the argument <${keyName(root, path)}>`
        : `the flag ${withOthers([flagName(root, path), ...flags])}`),
  ].filter((way) => typeof way === "string");
  const last = ways.pop();
  return last ? oneLine(`; give ${ways.length > 0 ? `${ways.join(", ")} or ` : ""}${last}`, 1000) : "";
}

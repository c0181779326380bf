// The names by which pydantic-settings knows a field.
import type { ClassInfo, Field } from "../../../core/model";
import { snakeCase } from "../../../core/spelling";
import { classesOf } from "../../../reading/unions/alternatives";
import type { Plan } from "../../plan";

/** The name that a field has in Python. */
export const pythonNameOf = ({ name, descriptor }: Field): string =>
  descriptor.modifiers.externalName ?? snakeCase(name);

/** The variables of a top-level field, strongest first. Those of `.env()` stand for aliases, and replace the usual one. */
export const variablesOf = (field: Field, prefix: string): readonly string[] =>
  field.descriptor.modifiers.variables ?? [prefix + pythonNameOf(field)];

function namesAlong(classInfo: ClassInfo, [first, ...rest]: readonly string[]): string[] | undefined {
  const field = classInfo.byName.get(first!);
  if (!field || rest.length === 0) return field && [pythonNameOf(field)];
  const inner = classesOf(field.descriptor).flatMap((each) => namesAlong(each, rest) ?? []);
  return inner.length > 0 ? [pythonNameOf(field), ...inner.slice(0, rest.length)] : undefined;
}

/** The variables that give the field at a path. Without a delimiter, a nested field has those of its top-level field. */
export function settingsVariablesOf(root: ClassInfo, path: readonly string[], { pydantic, prefix }: Plan): string[] {
  const { nestedDelimiter, nestedMaxSplit, caseSensitive, nested } = pydantic!;
  const field = root.byName.get(path[0]!)!;
  const [own, [inner]] = [nested.get(field.name), classesOf(field.descriptor)];
  if (own && inner && path.length > 1) return settingsVariablesOf(inner, path.slice(1), own);
  const rest = nestedDelimiter ? namesAlong(root, path)!.slice(1, nestedMaxSplit && nestedMaxSplit + 1) : [];
  const names = variablesOf(field, prefix).map((name) => [name, ...rest].join(nestedDelimiter));
  return caseSensitive ? names : names.map((name) => name.toUpperCase());
}

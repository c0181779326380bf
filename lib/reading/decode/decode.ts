// `parse` for data that has been through JSON, a form or a query string.
import { ignoresUnknown, type ParseOptions } from "../../core/check/parse-options";
import { holdsSecret } from "../../core/check/structure";
import { classArgument } from "../../core/class/class-info";
import { demand, MAX_ISSUES, ValidationError, type Issue } from "../../core/errors";
import type { AnyDescriptor, ClassInfo } from "../../core/model";
import { SECRET, show } from "../../core/show";
import type { Parsed, ValidatedClass } from "../../core/types";
import { isData, type Data } from "../../core/values";
import { assemble, type Assembled, type Draft, type PatchInstance } from "../../operations/assemble";
import { independentIssues, issueOf, type Problem } from "../findings";
import { nearestField } from "../names/field-names";
import { Reader } from "../reader";
import { SourceError } from "../tree";
import { asNested } from "../unions/alternatives";
import { DataTree, isForm } from "./data-tree";

/** How `decode` reads data. */
export interface DecodeOptions extends ParseOptions {
  /** Is told when the data gives a deprecated field, or a list that could be split in another way. */
  onWarning?: ((warning: Issue) => void) | undefined;
  /** The data is from an HTML form: an absent `Bool` is false, an absent list is empty, and no value is split. */
  form?: boolean | undefined;
}

/** Data as its descriptor takes it, and what could not be read. */
export interface Decoded {
  /** It is `undefined` if the data could not be read at all. */
  value: unknown;
  problems: Problem[];
}

/** Checks the options of `decode`, and returns whether they let unknown keys pass. */
export function checkDecodeOptions(options: DecodeOptions | undefined): boolean {
  const ignoreUnknown = ignoresUnknown(options) === true;
  const { onWarning, form } = options ?? {};
  demand(onWarning === undefined || typeof onWarning === "function", "onWarning", "a function", onWarning);
  demand(form === undefined || typeof form === "boolean", "form", "true or false", form);
  return ignoreUnknown;
}

/** Runs one reading of data, and tells `onWarning` what it has found. `root` is the name that messages start with. */
export function readWith(root: string, options: DecodeOptions | undefined, read: (reader: Reader) => unknown): Decoded {
  const { onWarning, form } = options ?? {};
  // No default is merged with the data, so there is never an instance to patch.
  const reader = new Reader({ mergesDefaults: false, readPath: (text) => text, patchInstance: (base) => base, form });
  const { problems, warnings } = reader.notes;
  let value: unknown;
  try {
    value = read(reader);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const { code, message, place } = error;
    return { value: undefined, problems: [{ path: [], code, rule: message, message, place }] };
  }
  if (onWarning) for (const warning of issuesOf(root, warnings)) onWarning(warning);
  return { value, problems };
}

/** Reads the names and the text of data as a descriptor directs. Nothing is checked yet. */
export function readData(root: string, descriptor: AnyDescriptor, data: unknown, options?: DecodeOptions): Decoded {
  const ignoreUnknown = checkDecodeOptions(options);
  return readWith(root, options, (reader) =>
    reader.readValue(descriptor, new DataTree().root(data, descriptor.definition.classInfo?.()), ignoreUnknown),
  );
}

/** The issue for data that has no keys for a class to read, if it is such. */
export function shapeIssue({ name, self }: ClassInfo, data: unknown): Issue | undefined {
  if (isData(data) || isForm(data)) return undefined;
  const rule = "must be an object";
  return { path: [], code: "type", message: `${name} ${rule}, got ${holdsSecret(self) ? SECRET : show(data)}`, rule };
}

/** A problem in the words that `parse` has for the same fault. */
function decodingIssue(root: string, problem: Problem): Issue {
  if (!problem.unknown) return issueOf(root, problem);
  const suggestion = nearestField(problem.unknown.classInfo, problem.unknown.entry.key);
  const rule = `is not a field${suggestion ? `; did you mean ${suggestion}?` : ""}`;
  return { ...issueOf(root, { ...problem, rule }), ...(suggestion && { suggestion }) };
}

/** The first problems as issues: one more than an error reports, so that it can say that there are more. */
export const issuesOf = (root: string, problems: readonly Problem[]): Issue[] =>
  problems.slice(0, MAX_ISSUES + 1).map((problem) => decodingIssue(root, problem));

/** The instance that data decodes to, or else all that is wrong with it. */
export function decodeClass(classInfo: ClassInfo, data: unknown, options: DecodeOptions | undefined): Assembled {
  const ignoreUnknown = checkDecodeOptions(options);
  const misshapen = shapeIssue(classInfo, data);
  if (misshapen) return { instance: undefined, issues: [misshapen], thrown: undefined };
  let problems: Problem[] = [];
  const read = (_: PatchInstance, source: unknown): Draft => {
    const decoded = readData(classInfo.name, asNested(classInfo), source, options);
    problems = decoded.problems;
    return { data: decoded.value as Data | undefined, failed: problems.length > 0 };
  };
  const assembled = assemble(classInfo, ignoreUnknown, read, data);
  const issues = [...issuesOf(classInfo.name, problems), ...independentIssues(assembled.issues, problems)];
  return { ...assembled, issues };
}

/**
 * Like `parse`, for plain data, `URLSearchParams` or `FormData` from outside: text is read by each field's type, and a
 * key may be any spelling or alias of its field's name.
 */
export function decode<C extends ValidatedClass>(type: C, data: unknown, options?: DecodeOptions): Parsed<C> {
  const { instance, issues, thrown } = decodeClass(classArgument("decode", type), data, options);
  if (!instance) throw new ValidationError(issues, thrown);
  return instance as Parsed<C>;
}

// `parse` for data that has been through JSON, a form or a query string.
import { ignoresUnknown, type ParseOptions } from "../../core/check/parse-options";
import { holdsSecret } from "../../core/check/structure";
import { classArgument } from "../../core/class/class-info";
import { demand, MAX_ISSUES, ValidationError, type Issue } from "../../core/errors";
import type { AnyDescriptor, ClassInfo } from "../../core/model";
import { SECRET, show } from "../../core/show";
import type { Parsed, ValidatedClass } from "../../core/types";
import { isData, type Data } from "../../core/values";
import { assemble, type Assembled } from "../../operations/assemble";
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
}

/** Data as its descriptor takes it, and what could not be read. */
export interface Decoded {
  value: unknown;
  problems: Problem[];
  warnings: Problem[];
}

/** Reads the names and the text of data as a descriptor directs. Nothing is checked yet. */
export function readData(descriptor: AnyDescriptor, data: unknown, ignoreUnknown: boolean): Decoded {
  // No default is merged with the data, so there is never an instance to patch.
  const reader = new Reader({ mergesDefaults: false, readPath: (text) => text, patchInstance: (base) => base });
  const { problems, warnings } = reader.notes;
  try {
    const classInfo = descriptor.definition.classInfo?.();
    const node = new DataTree().root(data, classInfo);
    return { value: reader.readValue(descriptor, node, ignoreUnknown), problems, warnings };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const { code, message, place } = error;
    return { value: undefined, problems: [{ path: [], code, rule: message, message, place }], warnings: [] };
  }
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
  const ignoreUnknown = ignoresUnknown(options) === true;
  const onWarning = options?.onWarning;
  demand(onWarning === undefined || typeof onWarning === "function", "onWarning", "a function", onWarning);
  if (!isData(data) && !isForm(data)) {
    const rule = "must be an object";
    const message = `${classInfo.name} ${rule}, got ${holdsSecret(classInfo.self) ? SECRET : show(data)}`;
    return { instance: undefined, issues: [{ path: [], code: "type", message, rule }], thrown: undefined };
  }
  const { value, problems, warnings } = readData(asNested(classInfo), data, ignoreUnknown);
  if (onWarning) issuesOf(classInfo.name, warnings).forEach((warning) => onWarning(warning));
  const unread = issuesOf(classInfo.name, problems);
  if (problems.some(({ code }) => code === "limit")) return { instance: undefined, issues: unread, thrown: undefined };
  const assembled = assemble(classInfo, ignoreUnknown, () => ({ data: value as Data, failed: problems.length > 0 }));
  return { ...assembled, issues: [...unread, ...independentIssues(assembled.issues, problems)] };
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

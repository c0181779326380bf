// Verdicts on data, without an instance.
import { attempt } from "../../core/check/attempt";
import { startCheck } from "../../core/check/context";
import { ignoresUnknown, type ParseOptions } from "../../core/check/parse-options";
import { classArgument } from "../../core/class/class-info";
import { build } from "../../core/instance/build";
import { REFUSED } from "../../core/shared";
import type { Input, ValidatedClass } from "../../core/types";
import { compileVerdict, type Verdict } from "./verdict";

/** The verdict of each class, for either treatment of unknown keys. */
const rejecting = /* @__PURE__ */ new WeakMap<object, Verdict>();
const ignoring = /* @__PURE__ */ new WeakMap<object, Verdict>();

function makeVerdict(who: string, type: object, ignoreUnknown: boolean): Verdict {
  const mode = { dry: true, ignoreUnknown };
  const compiledFor = classArgument(who, type);
  const generally: Verdict = (data) => {
    const classInfo = classArgument(who, type);
    // A class that has gained a static needs new code.
    if (classInfo !== compiledFor) return (successor ??= makeVerdict(who, type, ignoreUnknown))(data);
    const context = startCheck("", classInfo.self, mode, 1);
    return attempt(context, () => build(classInfo, data, context)) !== REFUSED;
  };
  let successor: Verdict | undefined;
  const verdict = compileVerdict(compiledFor, ignoreUnknown, generally) ?? generally;
  (ignoreUnknown ? ignoring : rejecting).set(type, verdict);
  return verdict;
}

function verdictOf(who: string, type: object, options: ParseOptions | undefined): Verdict {
  const ignoreUnknown = options !== undefined && ignoresUnknown(options) === true;
  return (ignoreUnknown ? ignoring : rejecting).get(type) ?? makeVerdict(who, type, ignoreUnknown);
}

/** `is` for one class, as a type guard of one argument: `rows.filter(checker(Job))`. It is the fastest way to check. */
export function checker<C extends ValidatedClass>(
  type: C,
  options?: ParseOptions,
): (data: unknown) => data is Input<C> {
  return verdictOf("checker", type, options) as (data: unknown) => data is Input<C>;
}

/** Whether `parse` would accept the data. It calls no constructor where it can help it, and leaves no directory. */
export function is<C extends ValidatedClass>(type: C, data: Input<C>, options?: ParseOptions): boolean;
/** Whether `parse` would accept the data, which is narrowed if so. */
export function is<C extends ValidatedClass>(type: C, data: unknown, options?: ParseOptions): data is Input<C>;
export function is(type: ValidatedClass, data: unknown, options?: ParseOptions): boolean {
  return verdictOf("is", type, options)(data);
}

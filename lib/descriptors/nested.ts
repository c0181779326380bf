import { perform, refuse } from "../core/check/context";
import { ignoresUnknown, type ParseOptions } from "../core/check/parse-options";
import { classArgument, classInfoOf, isValidatedClass } from "../core/class/class-info";
import { define } from "../core/descriptor/define";
import type { Descriptor } from "../core/descriptor/descriptor";
import { demand } from "../core/errors";
import { build } from "../core/instance/construct";
import { recheck } from "../core/instance/recheck";
import { isCurrent, isInstance } from "../core/instance/state";
import type { Class, ClassInfo, Run } from "../core/model";
import { REFUSED } from "../core/shared";
import type { Input, LazyInput, Parsed, ValidatedClass, With } from "../core/types";
import { isData, isObject } from "../core/values";

type NestedOf<Self, Values> = Descriptor<Self, Self | Values, With<"converts">>;
type InstanceOf<C> = C extends abstract new (values: never) => infer Self ? Self : never;

/**
 * Builds at most once for each place in the input. Without this, `.or()` over recursive classes would read a subtree
 * once for every alternative of every ancestor, which takes exponential time.
 */
function buildOnce(classInfo: ClassInfo, data: object, run: Run, memos: NonNullable<Run["memo"]>): unknown {
  const { path, issues, effects } = run;
  const mode = `${run.dry} ${run.ignoreUnknown}`;
  const here = (memos.get(data) ?? []).filter(
    (memo) => memo.path.length === path.length && memo.path.every((key, index) => key === path[index]),
  );
  const known = here.find((memo) => memo.classInfo === classInfo && memo.mode === mode);
  if (known) {
    issues.push(...known.issues);
    run.reason = known.reason;
    run.thrown ??= known.thrown;
    for (const effect of known.effects) perform(run, effect);
    return known.result;
  }
  const [issuesBefore, effectsBefore, thrown] = [issues.length, effects.length, run.thrown];
  const result = build(classInfo, data, run);
  const memo = {
    classInfo,
    path: [...path],
    mode,
    result,
    issues: issues.slice(issuesBefore),
    reason: run.reason,
    thrown: run.thrown === thrown ? undefined : run.thrown,
    effects: result === REFUSED ? [] : effects.slice(effectsBefore).map(({ effect }) => effect),
  };
  memos.set(data, [...here, memo]);
  return result;
}

function checkNested(classInfo: ClassInfo, value: unknown, run: Run): unknown {
  if (!isData(value) || (value.constructor !== Object && isInstance(value))) {
    if (!(value instanceof classInfo.type))
      return refuse(run, "type", `must be an object for ${classInfo.name}`, value);
    // An instance has kept itself valid, so only a re-check looks inside.
    return run.recheck && isInstance(value) ? recheck(value, classInfoOf(value.constructor as Class), run) : value;
  }
  return run.memo && isObject(value) ? buildOnce(classInfo, value, run, run.memo) : build(classInfo, value, run);
}

/** An instance of a `Validated` class, or plain data, which is parsed. Pass `() => Class` for a recursive class. */
export const Nested: {
  <C extends ValidatedClass>(type: C, options?: ParseOptions): NestedOf<Parsed<C>, Input<C>>;
  <C extends ValidatedClass>(type: () => C, options?: ParseOptions): NestedOf<InstanceOf<C>, LazyInput<C>>;
  new <C extends ValidatedClass>(type: C, options?: ParseOptions): NestedOf<Parsed<C>, Input<C>>;
  new <C extends ValidatedClass>(type: () => C, options?: ParseOptions): NestedOf<InstanceOf<C>, LazyInput<C>>;
} = /* @__PURE__ */ define("Nested", (target: Class | (() => unknown), options?: ParseOptions) => {
  const direct = isValidatedClass(target);
  const usable = direct || (typeof target === "function" && !String(target).startsWith("class"));
  demand(usable, "Nested", "a class that extends Validated, or a function that returns one", target);
  const ignoreUnknown = ignoresUnknown(options);
  let found: ClassInfo | undefined;
  const classInfo = (): ClassInfo =>
    found && isCurrent(found) ? found : (found = classArgument("Nested", direct ? target : target()));
  return {
    kind: "class",
    classInfo,
    ignoreUnknown,
    converts: true,
    jsonSchema: (tools) => tools.reference(classInfo(), ignoreUnknown),
    run(value, run) {
      const outer = run.ignoreUnknown;
      run.ignoreUnknown = ignoreUnknown ?? outer;
      const result = checkNested(classInfo(), value, run);
      run.ignoreUnknown = outer;
      return result;
    },
  };
});

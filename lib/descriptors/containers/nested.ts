import { absorb, perform } from "../../core/check/attempt";
import { inMode, newCollector, pathOf } from "../../core/check/context";
import { refuse } from "../../core/check/issues";
import { ignoresUnknown, type ParseOptions } from "../../core/check/parse-options";
import { isCurrent } from "../../core/check/structure";
import { classArgument, isValidatedClass } from "../../core/class/class-info";
import { define } from "../../core/descriptor/define";
import type { Descriptor } from "../../core/descriptor/descriptor";
import { demand } from "../../core/errors";
import { build } from "../../core/instance/build";
import { isInstance } from "../../core/instance/state";
import type { Class, ClassInfo, Context, Memo } from "../../core/model";
import { REFUSED } from "../../core/shared";
import type { Input, LazyInput, Parsed, ValidatedClass, With } from "../../core/types";
import { isData } from "../../core/values";

type NestedOf<Self, Values> = Descriptor<Self, Self | Values, With<"converts">>;
type InstanceOf<C> = C extends abstract new (values: never) => infer Self ? Self : never;

/**
 * Builds at most once for each place in the input. Without this, `.or()` over recursive classes would read a subtree
 * once for every alternative of every ancestor, which takes exponential time.
 */
function buildOnce(classInfo: ClassInfo, data: object, context: Context, memos: Map<object, Memo[]>): unknown {
  const { collector } = context;
  const place = JSON.stringify(pathOf(context));
  const mode = `${!context.mode.dry} ${!context.mode.ignoreUnknown}`;
  const here = (memos.get(data) ?? []).filter((memo) => memo.place === place);
  const known = here.find((memo) => memo.classInfo === classInfo && memo.mode === mode);
  if (known) {
    // The alternative that built it has lost since, which undid its effects.
    for (const { effect, change } of known.effects) perform(collector, effect, change);
    absorb(collector, known.found);
    return known.result;
  }
  const found = newCollector(collector.limit, collector.budget);
  try {
    const result = build(classInfo, data, { ...context, collector: found });
    const effects = result === REFUSED ? [] : [...found.effects];
    memos.set(data, [...here, { classInfo, place, mode, result, found, effects }]);
    return result;
  } finally {
    absorb(collector, found);
  }
}

function checkNested(classInfo: ClassInfo, value: unknown, context: Context): unknown {
  const { memos } = context.mode;
  if (isData(value) && (value.constructor === Object || !isInstance(value))) {
    return memos ? buildOnce(classInfo, value, context, memos) : build(classInfo, value, context);
  }
  if (!(value instanceof classInfo.type))
    return refuse(context, "type", `must be an object for ${classInfo.name}`, value);
  return context.mode.inspect && isInstance(value) ? context.mode.inspect(value, context) : value;
}

/** An instance of a `Validated` class, or plain data, which is parsed. Pass `() => Class` for a recursive class. */
export const Nested: {
  <C extends ValidatedClass>(type: C, options?: ParseOptions): NestedOf<Parsed<C>, Input<C>>;
  <C extends ValidatedClass>(type: () => C, options?: ParseOptions): NestedOf<InstanceOf<C>, LazyInput<C>>;
  new <C extends ValidatedClass>(type: C, options?: ParseOptions): NestedOf<Parsed<C>, Input<C>>;
  new <C extends ValidatedClass>(type: () => C, options?: ParseOptions): NestedOf<InstanceOf<C>, LazyInput<C>>;
} = /* @__PURE__ */ define("Nested", (target: Class | (() => unknown), options?: ParseOptions) => {
  const direct = isValidatedClass(target);
  // Of all functions, only a class has a prototype that cannot be replaced.
  const usable =
    direct ||
    (typeof target === "function" && Object.getOwnPropertyDescriptor(target, "prototype")?.writable !== false);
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
    run: (value, context) =>
      checkNested(classInfo(), value, ignoreUnknown === undefined ? context : inMode(context, { ignoreUnknown })),
  };
});

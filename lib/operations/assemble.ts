// Builds an instance from data that is read from text, as one attempt with the reading.
import { attempt, undo } from "../core/check/attempt";
import { makeDefault } from "../core/check/check";
import { inMode, startOnClass, within } from "../core/check/context";
import { ValidationError, type Issue } from "../core/errors";
import { build } from "../core/instance/build";
import { readField, withFieldsAbove } from "../core/instance/initialise";
import type { ClassInfo, Field, Instance } from "../core/model";
import { REFUSED } from "../core/shared";
import type { IssuePath } from "../core/text/show";
import type { Data } from "../core/values";
import { patchedCopy } from "./clone";

/** Makes a copy of an instance that stands at `at.path`, with a checked patch. If that is refused, returns `base`. */
export type PatchInstance = (base: Instance, patch: Data, at: { path: IssuePath; secret: boolean }) => unknown;

/** What was read. With `failed` the descriptors are asked all the same, so that one report has everything. */
export interface Draft {
  data: Data | undefined;
  failed: boolean;
}

export interface Assembled {
  /** Absent if the draft had failed or anything was refused. No effect remains then. */
  instance: Instance | undefined;
  issues: Issue[];
  thrown: { cause: unknown } | undefined;
  /** Takes back the effects, should the instance not be wanted after all. */
  discard?: () => void;
}

/** What a field's `.defaultFrom()` gives for the data above it, or `undefined` if that is refused. No effect remains. */
export function computeDefault(classInfo: ClassInfo, field: Field, data: Data, ignoreUnknown: boolean): unknown {
  const context = startOnClass(classInfo, { ignoreUnknown });
  const state = classInfo.emptyState();
  try {
    for (const above of classInfo.fields.slice(0, classInfo.fields.indexOf(field))) {
      const value = Object.hasOwn(data, above.name) ? data[above.name] : undefined;
      state[above.slot] = readField(above, value, state, context);
    }
    const informed = withFieldsAbove(field, classInfo, ({ slot }) => state[slot], context);
    if (!informed) return undefined;
    const value = makeDefault(field.descriptor.modifiers.initial!, within(informed, field.name, field.descriptor));
    if (value === REFUSED) throw new ValidationError(context.collector.issues, context.collector.thrown);
    return value;
  } finally {
    undo(context.collector);
  }
}

export function assemble(
  classInfo: ClassInfo,
  ignoreUnknown: boolean,
  read: (patch: PatchInstance) => Draft,
): Assembled {
  const context = startOnClass(classInfo, { ignoreUnknown });
  const { collector } = context;
  const patchInstance: PatchInstance = (base, patch, { path, secret }) => {
    const there = path.reduce((outer, key) => within(outer, key), { ...context, secret });
    const copy = patchedCopy(base, patch, there);
    return copy === REFUSED ? base : copy;
  };
  const instance = attempt(context, () => {
    const { data, failed } = read(patchInstance);
    const dry = failed || collector.issues.length > 0;
    const built = data && build(classInfo, data, inMode(context, { dry }));
    if (dry) undo(collector);
    return dry || built === REFUSED ? undefined : (built as Instance);
  });
  return { instance, issues: collector.issues, thrown: collector.thrown, discard: () => undo(collector) };
}

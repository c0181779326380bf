// The one routine that applies new data to a live tree, as a batch. `patch`, `restore` and `reload` each say what is to
// happen to each value, and this makes the writes, gathers the issues and takes all back if there is one.
import { absorb, building, changesOf, perform } from "../core/check/attempt";
import { checkField } from "../core/check/check";
import { inMode, newCollector, startOnClass, within } from "../core/check/context";
import { enter, INSTANCE_WORK } from "../core/check/data-limits";
import { issueCount, stopped } from "../core/check/issues";
import { partsOf } from "../core/check/structure";
import { ValidationError, type Issue } from "../core/errors";
import { reportUnknownKeys } from "../core/instance/initialise";
import { identityOf, infoOfInstance, valueOf } from "../core/instance/state";
import { reset, write, type Write } from "../core/instance/write";
import type { Collector, Context, Field, Instance, Mode, State } from "../core/model";
import { REFUSED } from "../core/shared";
import { SECRET } from "../core/show";
import { isSecretBox, isSet, lock, type Data } from "../core/values";
import { runBatch } from "../operations/batch";
import { isSameData, isSameList, opened } from "../operations/same-data";
import { checkConcerned, type Standing } from "../tree/parents";

/** What is to happen to a value. `undefined` leaves it as it is. */
export type Edit = Replacement | FieldsEdit | KeysEdit | ItemsEdit | undefined;

/** Makes an edit of a live value. */
export type EditMaker = (live: unknown, edit: Edit, context: Context) => unknown;

/** Another value takes its place. */
interface Replacement {
  /** Gives the new value, or REFUSED after adding an issue. `apply` edits an instance that is to be part of it. */
  readonly make: (context: Context, apply: EditMaker) => unknown;
}

interface InPlace {
  /** The data that the edit comes from, if it is from outside and so counts toward the limits. */
  readonly data?: object | undefined;
}

/** An instance stays, and some of its fields change. Each edit is worked out after the one before it was made. */
interface FieldsEdit extends InPlace {
  readonly fields: Iterable<readonly [Field, Edit | "default" | "unset"]>;
  /** As its `Nested` says. */
  readonly ignoreUnknown?: boolean | undefined;
}

/** Some keys of a dict change, come or go. */
interface KeysEdit extends InPlace {
  readonly keys: Iterable<readonly [string, Edit | "remove"]>;
  /** The keys that are to come first. Without `reorders`, the dict is put in this order only if it changes anyway. */
  readonly order?: readonly string[] | undefined;
  readonly reorders?: boolean;
  /** The mode in which the entries that stay are checked, so that they are not converted again. */
  readonly keptMode?: Mode;
}

/** A list or a set is to have these items, each made from a live one or from none. */
interface ItemsEdit extends InPlace {
  readonly items: Iterable<readonly [live: unknown, Edit]>;
  readonly onMade?: (items: unknown[]) => void;
}

export const replacement = (value: unknown): Edit => ({ make: () => value });

/** What differs between the callers. */
export interface Editing {
  readonly edit: Edit;
  /** Checks a field's new value, and returns what is to be stored. */
  readonly checkValue: (field: Field, value: unknown, context: Context) => unknown;
  readonly ignoreUnknown?: boolean | undefined;
  /** The edit is to be refused even if it gives no issue. */
  readonly hasFailed?: boolean;
  /** Runs in the batch once all writes were accepted. Returns further issues. */
  readonly finish?: (collector: Collector, hasChanged: boolean) => readonly Issue[];
}

/** What an edit gives for a value that stays. */
const KEPT = Symbol();

/** Checks a value that is in its stored form. It converts nothing, and trusts the instances in it. */
export const checkStored = (field: Field, value: unknown, context: Context): unknown =>
  checkField(field, value, inMode(context, { recheck: true })) === REFUSED ? REFUSED : value;

/** The context for the value of a field. Everything in a secret field is secret. */
export const withinField = (context: Context, { name, descriptor }: Field): Context => ({
  ...within(context, name, descriptor),
  secret: context.secret || descriptor.modifiers.secret === true,
});

class Editor {
  readonly standings = new Map<State, Standing>();
  readonly merged = new Map<object, { keptKeys: ReadonlySet<string>; mode: Mode }>();
  writes = 0;

  constructor(private readonly editing: Editing) {}

  /** Returns the value that is to stand in place of `live`, or KEPT, or REFUSED. */
  apply(live: unknown, edit: Edit, context: Context): unknown {
    if (!edit) return KEPT;
    if ("make" in edit) return edit.make(context, this.apply.bind(this));
    const { data } = edit;
    if (data && !enter(context, data, INSTANCE_WORK + (Array.isArray(data) ? data : Object.keys(data)).length))
      return REFUSED;
    const inner = opened(live);
    if ("fields" in edit) return this.applyFields(inner as Instance, edit, context);
    const next =
      "keys" in edit
        ? this.applyKeys(inner as Data, edit, context)
        : this.applyItems(inner as Iterable<unknown>, edit, context);
    if (next === KEPT || next === REFUSED || !isSecretBox(live)) return next;
    return live.map(() => next);
  }

  private applyFields(instance: Instance, edit: FieldsEdit, outer: Context): unknown {
    const { data, ignoreUnknown } = edit;
    const context = ignoreUnknown === undefined ? outer : inMode(outer, { ignoreUnknown });
    const refused = this.standings.get(identityOf(instance))?.refused ?? new Set();
    this.standings.set(identityOf(instance), { context, refused });
    for (const [field, each] of edit.fields) {
      if (stopped(context)) break;
      const before = issueCount(context);
      this.applyField(instance, field, each, context);
      if (issueCount(context) > before) refused.add(field);
    }
    if (data) reportUnknownKeys(infoOfInstance(instance), data as Data, context);
    return KEPT;
  }

  private applyField(instance: Instance, field: Field, edit: Edit | "default" | "unset", context: Context): void {
    if (edit === "default") return this.write(instance, reset(instance, field), context);
    if (edit === "unset") return this.write(instance, [field, undefined, () => undefined], context);
    const [live, writes] = [valueOf(instance, field), this.writes];
    const next = this.apply(live, edit, withinField(context, field));
    if (next === KEPT) return this.writes > writes ? this.checkAround(instance, field, context) : undefined;
    if (next === REFUSED || (field.descriptor.modifiers.readonly && isSameData(live, next))) return;
    const supply = (own: Context): unknown =>
      this.editing.checkValue(field, next, inMode(own, { merged: this.merged }));
    this.write(instance, [field, undefined, supply], context);
  }

  /** A child was changed in place, which the steps after its `Nested` and the parent's `invariant()` would not notice. */
  private checkAround(instance: Instance, field: Field, context: Context): void {
    const value = valueOf(instance, field);
    if (partsOf(field.descriptor).some(({ definition }) => definition.kind === "all"))
      checkStored(field, value, context);
    perform(context.collector, () => () => {}, { instance, field, previous: value, value });
  }

  private write(instance: Instance, each: Write, context: Context): void {
    const { collector } = context;
    const own = newCollector(collector.limit - issueCount(context), collector.budget);
    const previous = valueOf(instance, each[0]);
    try {
      write(instance, [each], { ...context, collector: own });
    } catch (error) {
      if (own.issues.length === 0 || !(error instanceof ValidationError)) throw error;
      absorb(collector, own);
    }
    if (!Object.is(previous, valueOf(instance, each[0]))) this.writes++;
  }

  private applyKeys(live: Data, { keys, order = [], reorders, keptMode }: KeysEdit, context: Context): unknown {
    const given = new Map<string, unknown>();
    const removed: string[] = [];
    for (const [key, edit] of keys) {
      if (stopped(context)) break;
      const isLive = Object.hasOwn(live, key);
      const next =
        edit === "remove"
          ? KEPT
          : this.apply(isLive ? live[key] : undefined, edit, within(context, context.secret ? SECRET : key));
      if (edit === "remove" && isLive) removed.push(key);
      // A bare dict converts nothing, so an equal value is no change.
      const isEqual = isLive && !Object.isFrozen(live) && isSameData(live[key], next);
      if (next !== KEPT && next !== REFUSED && !isEqual) given.set(key, next);
    }
    const isInOrder = (): boolean =>
      !reorders || Object.keys(live).every((key, index) => key === (order[index] ?? key));
    if (given.size + removed.length === 0 && isInOrder()) return KEPT;
    const entries = new Map([...Object.entries(live), ...given]);
    for (const key of removed) entries.delete(key);
    const sorted = order.filter((key) => entries.has(key)).map((key) => [key, entries.get(key)] as const);
    const merged = Object.fromEntries([...sorted, ...entries]);
    if (keptMode)
      this.merged.set(merged, {
        keptKeys: new Set([...entries.keys()].filter((key) => !given.has(key))),
        mode: keptMode,
      });
    return Object.isFrozen(live) ? lock(merged) : merged;
  }

  private applyItems(live: Iterable<unknown>, { items, onMade }: ItemsEdit, context: Context): unknown {
    const next: unknown[] = [];
    for (const [old, edit] of items) {
      const item = edit && !stopped(context) ? this.apply(old, edit, within(context, next.length)) : KEPT;
      next.push(item === KEPT ? old : item);
    }
    if (next.includes(REFUSED) || stopped(context)) return REFUSED;
    if (isSameList(next, [...live])) return KEPT;
    onMade?.(next);
    const made = isSet(live) ? new Set(next) : next;
    return Object.isFrozen(live) ? lock(made) : made;
  }
}

/** Leaves the batch, which then undoes its writes. What an observer throws afterwards is not mistaken for it. */
class Refusal extends Error {}

/** Makes all of an edit or none of it. Returns what was found, which has no issues if the edit was made. */
export function applyEdit(root: Instance, editing: Editing): Pick<Collector, "issues" | "thrown"> {
  const editor = new Editor(editing);
  const start = startOnClass(infoOfInstance(root), { ignoreUnknown: editing.ignoreUnknown });
  let found = start.collector;
  let before = 0;
  const checkRules = (): void => {
    const changes = changesOf({ ...found, effects: found.effects.slice(before) });
    checkConcerned(changes, found, editor.standings);
    if (found.issues.length > 0 || editing.hasFailed) throw new Refusal();
  };
  const work = (batch: Collector): void => {
    // The effects are the batch's, and the issues are not.
    found = { ...found, effects: batch.effects };
    before = batch.effects.length;
    building(() => editor.apply(root, editing.edit, { ...start, collector: found }));
    // The rules that can run add to the report, even in a batch that would otherwise put them off.
    if (found.issues.length > 0 || editing.hasFailed) checkRules();
    found.issues.push(...(editing.finish?.(found, editor.writes > 0) ?? []));
    if (found.issues.length > 0) throw new Refusal();
  };
  try {
    runBatch(root, work, checkRules);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return found;
}

// Makes live values from the parts of a snapshot, for the instances that have gone since it was taken.
import { within } from "../core/check/context";
import { issueCount } from "../core/check/issues";
import { isOfSubclass, pinned, twin, type Original } from "../core/instance/copy";
import { checkRules, subjectOf } from "../core/instance/rules";
import type { Context, Instance } from "../core/model";
import { REFUSED } from "../core/shared";
import { SECRET } from "../core/show";
import { entriesOf, isDate, isMap, isObject, isPlain, isSecretBox, isSet, lock, type Data } from "../core/values";
import { checkStored, withinField } from "./apply";
import { bareCopies, noteRestored, originals } from "./snapshot";

/** Copies parts of one snapshot. An instance that it has in several places is made once. */
export class Reviver {
  private readonly made = new Map<object, unknown>();

  /** `reuse` gives the live instance for a part of the snapshot, if it is still in the tree, having restored it. */
  constructor(private readonly reuse: (data: Data, context: Context) => Instance | undefined) {}

  /** A value to store, or REFUSED after adding an issue. Nothing is converted, since the snapshot has stored values. */
  revive(value: unknown, context: Context): unknown {
    if (!isObject(value) || pinned.has(value) || isOfSubclass(value)) return value;
    if (isDate(value)) return new Date(value);
    if (!this.made.has(value)) {
      const before = issueCount(context);
      const original = originals.get(value);
      const made = original
        ? (this.reuse(value as Data, context) ?? this.instanceFrom(value as Data, original, context))
        : this.collectionFrom(value, context);
      this.made.set(value, issueCount(context) > before ? REFUSED : made);
    }
    return this.made.get(value);
  }

  private collectionFrom(value: object, context: Context): unknown {
    if (isSecretBox(value)) return value.map((inner) => this.revive(inner, context));
    const isKeyed = isPlain(value) || isMap(value);
    if (!isKeyed && !Array.isArray(value) && !isSet(value)) return value;
    const entries = Array.from(entriesOf(value), ([key, item], index) => {
      const step = isKeyed && typeof key === "string" ? (context.secret ? SECRET : key) : index;
      return [key as string, this.revive(item, within(context, step))] as const;
    });
    const items = entries.map(([, item]) => item);
    const copy = isMap(value)
      ? new Map(entries)
      : isKeyed
        ? Object.fromEntries(entries)
        : isSet(value)
          ? new Set(items)
          : items;
    return bareCopies.has(value) ? copy : lock(copy);
  }

  private instanceFrom(data: Data, original: Original, context: Context): unknown {
    const before = issueCount(context);
    const values: Data = {};
    for (const field of original.classInfo().fields) {
      const { name } = field;
      if (!Object.hasOwn(data, name)) continue;
      const value = this.revive(data[name], withinField(context, field));
      values[name] = value === REFUSED ? value : checkStored(field, value, context);
    }
    if (issueCount(context) > before) return REFUSED;
    const instance = twin(original, values, context);
    checkRules(subjectOf(instance), context);
    noteRestored(instance, data);
    return instance;
  }
}

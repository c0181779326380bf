import type { Instance } from "../model";
import { entriesOf, isObject } from "../values";
import { infoOfInstance, isInstance, valueOf } from "./state";

/** The values and all that they hold, through fields and collections. `skip` keeps one, and its contents, out. */
export function reach(values: unknown[], skip?: (value: unknown) => boolean): Set<unknown> {
  const reached = new Set(values);
  const add = (item: unknown): unknown => skip?.(item) || reached.add(item);
  for (const value of reached) {
    if (isInstance(value)) for (const field of infoOfInstance(value).fields) add(valueOf(value, field));
    else for (const [, item] of entriesOf(value)) add(item);
  }
  return reached;
}

/** The instances in a value, through collections but not through each other. */
export function instancesIn(root: unknown): Instance[] {
  const found: Instance[] = [];
  const reached = new Set([root]);
  for (const value of reached) {
    if (isInstance(value)) found.push(value);
    else for (const [, item] of entriesOf(value)) if (isObject(item)) reached.add(item);
  }
  return found;
}

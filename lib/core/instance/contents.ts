import type { Instance, State } from "../model";
import { entriesOf, isObject } from "../values";
import { identityOf, infoOfInstance, isInstance, valueOf } from "./state";

/** The values and all that they hold, through fields and collections. `skip` keeps one, and its contents, out. */
export function reach(values: unknown[], skip?: (value: unknown) => boolean, entersInstances = true): Set<unknown> {
  const reached = new Set(values);
  const add = (item: unknown): unknown => skip?.(item) || reached.add(item);
  for (const value of reached) {
    if (!isInstance(value)) for (const [, item] of entriesOf(value)) add(item);
    else if (entersInstances) for (const field of infoOfInstance(value).fields) add(valueOf(value, field));
  }
  return reached;
}

/** The identities of all instances in some values, at any depth. */
export const identitiesIn = (values: unknown[], skip?: (value: unknown) => boolean): Set<State> =>
  new Set([...reach(values, skip)].filter(isInstance).map(identityOf));

/** The instances in a value, through collections but not through each other. */
export const instancesIn = (value: unknown): Instance[] =>
  isInstance(value) ? [value] : [...reach([value], (item) => !isObject(item), false)].filter(isInstance);

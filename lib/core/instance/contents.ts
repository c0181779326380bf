import { entriesOf } from "../values";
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

// The flags of `flagActions`, which build up the value of their field as argparse does.
import { SourceError, type Node, type Scalar } from "../../reading/tree";
import type { FlagAction } from "../load-options";

/** How many arguments the flag takes, in the words of the reader of flags. */
export function takenBy({ action, nargs, const: constant }: FlagAction): "switch" | "one" | "many" {
  if (nargs) return nargs === "?" ? "one" : "many";
  return action === "count" || constant !== undefined ? "switch" : "one";
}

/** What a field has been given after one more argument, or after a flag without any. `earlier` is what it had. */
export function nodeAfter(options: FlagAction, given: Scalar, earlier: Node | undefined): Node | SourceError {
  const { action, nargs, start = 0 } = options;
  const { flag, place } = given;
  const takes = takenBy(options);
  if (flag !== "bare" && takes === "switch") return new SourceError("type", "this flag takes no value", place);
  if (action === "count") {
    const count = earlier?.type === "value" && typeof earlier.value === "number" ? earlier.value : start;
    return { type: "value", place, value: count + 1 };
  }
  if (flag === "bare" && options.const !== undefined) return { type: "value", place, value: options.const };
  if (flag === "bare" && nargs !== "*") return new SourceError("type", "this flag needs a value", place);
  if (flag === "further" && takes === "one") return new SourceError("type", "this flag takes one value", place);
  if (takes === "one" && action !== "append") return given;
  const goesOn = earlier?.type === "list" && (action === "append" || flag === "further");
  const list: Node = goesOn ? earlier : { type: "list", place, items: [] };
  if (flag !== "bare") list.items.push({ ...given, flag: undefined });
  return list;
}

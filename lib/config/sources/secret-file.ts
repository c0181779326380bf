// A file that holds one value.
import { MAX_VALUES } from "../../reading/limits";
import { placeIn, textScalar, type Origin, type Scalar } from "../../reading/tree";
import type { Loading } from "./loading";

/** The origin of such a file. */
export const secretOrigin = (name: string, rank: number, { plan }: Loading): Origin => ({
  name,
  rank,
  kind: "secret",
  maxValues: plan.maxValues ?? MAX_VALUES,
});

/** The content of a file as a variable's value, without its final line end. It is kept out of every report. */
export function readSecretFile(path: string, origin: Origin, loading: Loading): Scalar {
  const text = loading.readFile(path, origin, false)!.text.replace(/\r?\n$/, "");
  return { ...textScalar(text, placeIn(origin), "quoted"), variable: true, secret: true };
}

// A file that holds one value.
import { MAX_VALUES } from "../../reading/limits";
import { placeIn, textScalar, type Origin, type Scalar } from "../../reading/tree";
import type { Loading } from "./loading";

/** The content of a file as a variable's value, without its final line end. It is kept out of every report. */
export function readSecretFile(path: string, origin: Origin, loading: Loading): Scalar {
  const text = loading.readFile(path, origin, false)!.text.replace(/\r?\n$/, "");
  const place = placeIn({ ...origin, kind: "secret", maxValues: loading.plan.maxValues ?? MAX_VALUES });
  return { ...textScalar(text, place, "quoted"), variable: true, secret: true };
}

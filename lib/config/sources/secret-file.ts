// A file that holds one value.
import { placeIn, textScalar, type Origin, type Scalar } from "../../reading/tree";
import { readText } from "./files/file-text";
import type { Loading } from "./loading";

/** The content of a file as a variable's value, without its final line end. It is kept out of every report. */
export function readSecretFile(path: string, origin: Origin, { paths, filled }: Loading): Scalar {
  paths.add(path);
  const text = readText(path, origin, false)!.text.replace(/\r?\n$/, "");
  if (/\S/.test(text)) filled.add(path);
  return { ...textScalar(text, placeIn(origin), "quoted"), variable: true, secret: true };
}

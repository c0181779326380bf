import { holdsSecret } from "../core/check/structure";
import { classInfoOf } from "../core/class/class-info";
import { print, toJson, type Inspect } from "../core/class/print";
import type { Class } from "../core/model";
import { INSPECT } from "../core/shared";
import { isData, type Data } from "../core/values";
import { isPrototype } from "./attributes";

function toJSON(this: object): unknown {
  return printsItself(this) ? this : toJson(this as Data, toJSON);
}

function inspectSelf(this: object, depth: number | null, options: object, inspect?: Inspect): unknown {
  return printsItself(this) ? this : print(this as Data, depth, options, inspect);
}

/** An Error, a Map or an array has more to show than its properties, which only a secret outweighs. */
const printsItself = (self: object): boolean =>
  isPrototype(self) || (!isData(self) && !holdsSecret(classInfoOf(self.constructor as Class).self));

/** Makes `console.log` and `JSON.stringify` show values and mask secrets, unless the class has its own way. */
export function addPrinters(prototype: object): void {
  for (const [key, value] of [
    ["toJSON", toJSON],
    [INSPECT, inspectSelf],
  ] as const) {
    if (!(key in prototype)) Object.defineProperty(prototype, key, { value, writable: true, configurable: true });
  }
}

import { commit, startRun } from "../check/context";
import { initialise } from "../instance/construct";
import { print, toJson, type Inspect } from "../instance/print";
import type { ClassInfo, Instance } from "../model";
import { brand, INSPECT } from "../shared";
import { classInfoOf } from "./class-info";

// The constructor adds the state, which the class's type cannot declare without showing it to users.
const asInstance = (self: Validated): Instance => self as unknown as Instance;

function initialiseOrThrow(instance: Instance, classInfo: ClassInfo, values: unknown): void {
  const run = startRun(classInfo.name, classInfo.self);
  commit(run, () => initialise(instance, classInfo, values, run));
}

/** The base class of objects that stay valid. Each static descriptor becomes a checked property of every instance. */
export class Validated {
  static {
    brand(this, "Validated");
  }

  /** With `values`, every required field must be given. Without, the fields that have no default start unset. */
  constructor(values?: object) {
    const classInfo = classInfoOf(new.target);
    const { pending } = classInfo;
    classInfo.pending = undefined;
    if (pending) pending(asInstance(this), values);
    else if (!classInfo.accept(this, values)) initialiseOrThrow(asInstance(this), classInfo, values);
  }

  // The methods are optional in the type so that plain data can be assigned to a `Nested` field.

  /** Override it to state a rule across fields, and return a message when the rule is broken. */
  invariant?(): string | false | null | undefined | void {}

  /** The values as `JSON.stringify` writes them, with secrets masked. */
  toJSON?(): unknown {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- compared, not called
    return toJson(asInstance(this), Validated.prototype.toJSON);
  }

  /** @internal */
  [INSPECT]?(depth: number | null, options: object, inspect?: Inspect): unknown {
    return print(asInstance(this), depth, options, inspect);
  }
}

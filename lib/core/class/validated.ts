import { activity } from "../activity";
import { commit } from "../check/attempt";
import { startOnClass } from "../check/context";
import { initialise } from "../instance/initialise";
import type { Instance } from "../model";
import { brand, INSPECT } from "../shared";
import type { FieldName, Fields, Input, KnowsFields } from "../types";
import type { Data } from "../values";
import { classInfoOf } from "./class-info";
import { print, toJson, type Inspect } from "./print";

/** An object that stays valid. */
export interface Validated {
  // The methods are optional in the type so that plain data can be assigned to a `Nested` field.

  /** Override it to state a rule across fields, and return a message when the rule is broken. */
  invariant?(): string | false | null | undefined | void;

  /** The values as `JSON.stringify` writes them, with secrets masked. */
  toJSON?(): unknown;
}

/** The type of the value `Validated`. */
export interface ValidatedConstructor {
  /**
   * No `extends` clause selects this one. Beside a second signature, the compiler compares the other with `any` for
   * `C`, and so `typeof Validated` can stand for any subclass.
   */
  new <First, Second>(values?: First & Second): Validated;
  /** With `values`, every required field must be given. Without, the fields that have no default start unset. */
  new <C = unknown>(
    values?: unknown extends C ? ([keyof C] extends [never] ? object : C) : Input<C>,
  ): unknown extends C ? Validated : Validated & Fields<C> & KnowsFields<FieldName<C>>;
  readonly prototype: Validated;
}

/**
 * The base class of objects that stay valid. Each static descriptor becomes a checked property of every instance.
 * `class Job extends Validated<typeof Job>` gives those properties and the constructor their types.
 */
// A class cannot take its members from a type argument; a construct signature can.
export const Validated = class Validated {
  static {
    brand(this, "Validated");
  }

  constructor(values?: object) {
    const instance = this as object as Instance;
    if (activity.construction?.claim(instance, new.target, values)) return;
    const classInfo = classInfoOf(new.target);
    const state = values?.constructor === Object && classInfo.readQuickly?.(values as Data);
    if (state) classInfo.install(instance, state);
    else commit(startOnClass(classInfo), (context) => initialise(instance, classInfo, values, context));
  }

  invariant(): void {}

  toJSON(this: Data): unknown {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- compared, not called
    return toJson(this, Validated.prototype.toJSON);
  }

  [INSPECT](this: Data, depth: number | null, options: object, inspect?: Inspect): unknown {
    return print(this, depth, options, inspect);
  }
} as unknown as ValidatedConstructor;

import { check, isExempt } from "../../core/check/check";
import { withResults } from "../../core/check/context";
import { define } from "../../core/descriptor/define";
import { Descriptor, descriptorArgument } from "../../core/descriptor/descriptor";
import { misuse } from "../../core/errors";
import { brand, INSPECT, REFUSED } from "../../core/shared";
import { SECRET } from "../../core/show";
import type { Typed, With } from "../../core/types";
import { isObject, isSecretBox } from "../../core/values";
import { secretDigestOf } from "./secret-digest";

/** What a `Secret` field holds. No spread, logger or deep copy can get at the value. */
export interface SecretBox<Value> {
  /** The real value. */
  reveal(): Value;
}

const DIGEST = /* @__PURE__ */ Symbol.for("validated-descriptors.digest");

const Box = /* @__PURE__ */ (() =>
  class Box implements SecretBox<unknown> {
    static {
      brand(this, "SecretBox");
    }

    /** Lets a deep comparison, such as a test's, tell secrets apart. It is worked out only when it is read. */
    static readonly #digest: PropertyDescriptor = {
      enumerable: true,
      get(this: Box): string | undefined {
        return #value in this ? secretDigestOf(this.#value) : undefined;
      },
    };

    readonly #value: unknown;

    constructor(value: unknown) {
      this.#value = value;
      Object.defineProperty(this, DIGEST, Box.#digest);
      Object.freeze(this);
    }

    reveal(): unknown {
      if (#value in this) return this.#value;
      throw misuse("This is another library's copy of a secret's box, which is empty; copy with clone");
    }

    /** For `clone`, which must not share what can change. */
    map(change: (value: unknown) => unknown): Box {
      return isObject(this.reveal()) ? new Box(change(this.reveal())) : this;
    }

    toString(): string {
      return SECRET;
    }

    toJSON(): string {
      return SECRET;
    }

    [INSPECT](): string {
      return SECRET;
    }
  })();

type SecretOf<O, I, T> = Descriptor<SecretBox<O>, I | SecretBox<I>, With<"converts", T>>;

/** What the descriptor accepts, or a box of that. It stores a box whose `reveal()` gives the value. */
export const Secret: {
  <O, I, T>(descriptor: Typed<O, I, T>): SecretOf<O, I, T>;
  new <O, I, T>(descriptor: Typed<O, I, T>): SecretOf<O, I, T>;
} = /* @__PURE__ */ define("Secret", (descriptor: unknown) => {
  const inner = descriptorArgument("Secret", descriptor);
  const boxing = new Descriptor({ convert: (value) => new Box(value) }).secret();
  return {
    // To the loader and to JSON Schema it is the inner descriptor, followed by a conversion.
    kind: "all",
    parts: [inner, boxing],
    converts: true,
    run(value, context, self) {
      const result = check(inner, isSecretBox(value) ? value.reveal() : value, withResults(context));
      if (result === REFUSED || isExempt(self, result)) return result;
      return context.mode.recheck ? value : new Box(result);
    },
  };
});

import { branded } from "../core/shared";

/** What `fromText` returns in place of a value: why the text has none. */
export interface Unreadable {
  /** The words after the field's name: "must be a duration like 90s". */
  readonly rule: string;
}

/** Refuses a text, from a definition's `fromText`. */
export const unreadable = (rule: string): Unreadable => ({
  rule,
  [Symbol.for("validated-descriptors.Unreadable")]: true,
});

export const isUnreadable = /* @__PURE__ */ branded<Unreadable>("Unreadable");

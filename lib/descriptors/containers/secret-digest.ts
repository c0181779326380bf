// A digest of a secret under a key that is random for each process, so that it tells nothing but whether two are equal.
// The main entry has no synchronous hash to call, so this is HalfSipHash-2-4 with 64 bits of output.
import { MAX_DEPTH } from "../../core/check/data-limits";
import { isInstance } from "../../core/instance/state";
import { singleton } from "../../core/shared";
import { entriesOf, isDate, isMap, isObject, isPlain, isSecretBox, isSet } from "../../core/values";

const keys = /* @__PURE__ */ singleton<{ key?: Uint32Array; ids: WeakMap<object, number>; count: number }>(
  "secretDigests",
  { ids: /* @__PURE__ */ new WeakMap(), count: 0 },
);

function randomKey(): Uint32Array {
  const { crypto } = globalThis as { crypto?: { getRandomValues(array: Uint32Array): Uint32Array } };
  return (
    crypto?.getRandomValues(new Uint32Array(2)) ?? Uint32Array.of(Math.random() * 2 ** 32, Math.random() * 2 ** 32)
  );
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

function hash(text: string): string {
  const [low = 0, high = 0] = (keys.key ??= randomKey());
  let [a, b, c, d] = [low, high ^ 0xee, low ^ 0x6c796765, high ^ 0x74656462];
  const mix = (rounds: number): number => {
    for (let round = 0; round < rounds; round++) {
      a = (a + b) | 0;
      b = rotate(b, 5) ^ a;
      c = (c + d) | 0;
      d = rotate(d, 8) ^ c;
      a = (rotate(a, 16) + d) | 0;
      d = rotate(d, 7) ^ a;
      c = (c + b) | 0;
      b = rotate(b, 13) ^ c;
      c = rotate(c, 16);
    }
    return (b ^ d) >>> 0;
  };
  // Each character is one word, and the last word has the length in bytes.
  for (let index = 0; index <= text.length; index++) {
    const word = index < text.length ? text.charCodeAt(index) : text.length << 26;
    d ^= word;
    mix(2);
    a ^= word;
  }
  c ^= 0xee;
  const first = mix(4);
  b ^= 0xdd;
  return `${first.toString(36)}-${mix(4).toString(36)}`;
}

/** A value as text. Objects that cannot be looked into count by their identity. */
function spell(value: unknown, open: Set<unknown>): string {
  if (!isObject(value) && typeof value !== "function") return JSON.stringify([typeof value, String(value)]);
  if (isDate(value)) return `Date ${value.getTime()}`;
  if (ArrayBuffer.isView(value))
    return `Bytes ${new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join()}`;
  const isOrdered = Array.isArray(value) || isSecretBox(value);
  if (
    !open.has(value) &&
    open.size < MAX_DEPTH &&
    (isOrdered || isInstance(value) || isPlain(value) || isSet(value) || isMap(value))
  ) {
    const entries = isInstance(value) ? Object.entries(value) : [...entriesOf(value)];
    open.add(value);
    const parts = entries.map(([key, item]) => hash(`${spell(key, open)} ${spell(item, open)}`));
    open.delete(value);
    return `${Object.prototype.toString.call(value)} ${(isOrdered ? parts : parts.sort()).join()}`;
  }
  if (!keys.ids.has(value)) keys.ids.set(value, keys.count++);
  return `Object ${keys.ids.get(value)}`;
}

/** The same text for equal secrets, and another for different ones. */
export const secretDigestOf = (secret: unknown): string => hash(spell(secret, new Set()));

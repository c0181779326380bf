// The way back from `decode`: an instance's fields as JSON data.
import { MAX_DEPTH, TOO_DEEP } from "../core/check/data-limits";
import { demand, demandKind, ValidationError, type IssueCode } from "../core/errors";
import { infoOfInstance, isInstance } from "../core/instance/state";
import type { ClassInfo, Instance } from "../core/model";
import { SECRET, showPath, type IssuePath } from "../core/show";
import { entriesOf, isJsonScalar, isMap, isObject, isPlain, isSecretBox, isSet } from "../core/values";
import { namesOf } from "./names/field-names";

/** What JSON can hold. */
export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue | undefined };

/** An object's type cannot tell which fields are secret or have an external name, so every key may be absent. */
type EncodedFields<T> = {
  -readonly [K in keyof T as K extends symbol ? never : T[K] extends (...args: never) => unknown ? never : K]?: Encoded<
    Exclude<T[K], undefined>
  >;
} & { [externalName: string]: JsonValue | undefined };

/** What `encode` makes of a value of this type. */
export type Encoded<T> = unknown extends T
  ? JsonValue
  : T extends string | boolean | null
    ? T
    : T extends number
      ? T | (number extends T ? "Infinity" | "-Infinity" : never)
      : T extends bigint | Date
        ? string
        : T extends undefined
          ? null
          : T extends { reveal(): infer Value }
            ? Encoded<Value>
            : T extends readonly unknown[]
              ? { -readonly [K in keyof T]: Encoded<T[K]> }
              : T extends ReadonlyMap<unknown, infer Item>
                ? Record<string, Encoded<Item>>
                : T extends ReadonlySet<infer Item>
                  ? Encoded<Item>[]
                  : T extends { toJSON(): string }
                    ? string
                    : EncodedFields<T>;

/** How `encode` writes an instance. */
export interface EncodeOptions {
  /** Writes the values of secret fields too. Without it they are left out. */
  secrets?: boolean | undefined;
}

class Encoder {
  constructor(
    private readonly root: ClassInfo,
    private readonly withSecrets: boolean,
  ) {}

  /** `undefined` stands for a value that is left out. Inside a `secret`, no key is quoted. */
  write(value: unknown, path: IssuePath, secret: boolean): JsonValue | undefined {
    if (path.length > MAX_DEPTH) this.refuse(path.slice(0, 1), "limit", TOO_DEEP);
    if (value === undefined || isJsonScalar(value)) return value as JsonValue | undefined;
    if (typeof value === "bigint" || value === Infinity || value === -Infinity) return String(value);
    if (isSecretBox(value)) return this.withSecrets ? this.write(value.reveal(), path, true) : undefined;
    if (isInstance(value)) return this.writeFields(value, path, secret);
    if (Array.isArray(value) || isSet(value)) {
      return Array.from(value, (item: unknown, index) => this.write(item, [...path, index], secret) ?? null);
    }
    if (isPlain(value) || isMap(value)) {
      const entries = Array.from(entriesOf(value), ([key, item]): [string, JsonValue | undefined] => {
        if (typeof key !== "string") this.refuse(path, "type", "cannot be written as JSON, since a key is no string");
        return [key, this.write(item, [...path, secret ? SECRET : key], secret)];
      });
      return objectOf(entries);
    }
    // A Date and a URL say themselves what they are as text. An invalid Date says null.
    const own: unknown = hasToJson(value) ? value.toJSON() : undefined;
    return typeof own === "string" ? own : this.refuse(path, "type", "cannot be written as JSON");
  }

  private writeFields(instance: Instance, path: IssuePath, secret: boolean): JsonValue {
    const classInfo = infoOfInstance(instance);
    // Two fields under one name would lose a value.
    namesOf(classInfo);
    const shown = classInfo.fields.filter(({ descriptor }) => this.withSecrets || !descriptor.modifiers.secret);
    return objectOf(
      shown.map(({ name, descriptor: { modifiers } }) => [
        modifiers.externalName ?? name,
        this.write(instance[name], [...path, name], secret || modifiers.secret === true),
      ]),
    );
  }

  private refuse(path: IssuePath, code: IssueCode, rule: string): never {
    throw new ValidationError([{ path, code, rule, message: `${showPath(this.root.name, path)} ${rule}` }]);
  }
}

const hasToJson = (value: unknown): value is { toJSON(): unknown } =>
  isObject(value) && "toJSON" in value && typeof value.toJSON === "function";

const objectOf = (entries: [string, JsonValue | undefined][]): JsonValue =>
  Object.fromEntries(entries.filter(([, value]) => value !== undefined));

/** An instance's fields as JSON data that `decode` reads back, under their external names and without secrets. */
export function encode<T extends object>(instance: T, options: EncodeOptions = {}): EncodedFields<T> {
  demandKind(isInstance(instance), "encode", "an instance of a Validated class", instance);
  const isKnown = ([key, value]: [string, unknown]): boolean =>
    key === "secrets" && typeof (value ?? false) === "boolean";
  demand(
    isPlain(options) && Object.entries(options).every(isKnown),
    "encode",
    "the option secrets: true or false",
    options,
  );
  return new Encoder(infoOfInstance(instance), options.secrets === true).write(instance, [], false) as EncodedFields<T>;
}

// What a dump holds, before it has a format: keys, comments, and no secret.
import { MAX_DEPTH, TOO_DEEP } from "../../core/check/data-limits";
import { holdsSecret, isRequired, reachable } from "../../core/check/structure";
import { ValidationError } from "../../core/errors";
import { infoOfInstance, isInstance } from "../../core/instance/state";
import type { AnyDescriptor, ClassInfo, Field } from "../../core/model";
import { show, showPath, type IssuePath } from "../../core/show";
import { entriesOf, isData, isMap, isObject, isPlain, isSet, type Data } from "../../core/values";
import { isValidDate } from "../../descriptors/values/basic-types";
import { alternativesOf, classesOf, passes, takesString, type Alternative } from "../../reading/unions/alternatives";
import { ruleOf } from "../output/help";
import { partOf, type Trace } from "../provenance/trace";
import { isSecretField } from "../provenance/withheld";
import { keyName } from "../spellings";

/** A `Float` without a fraction. It is written with a point, or Python would read an int. */
export class WholeFloat {
  constructor(readonly value: number) {}
}

/** A value that a format writes as one word or string. */
export type SingleValue = string | number | WholeFloat | bigint | boolean | null | Date;

export type Outline = SingleValue | Outline[] | OutlineTable;

export class OutlineTable {
  constructor(
    readonly rows: Row[],
    /** It stands for an instance, whose fields a .env file gives one by one. */
    readonly ofClass: boolean,
    /** Its rows are there to be filled in. */
    readonly isTemplate = false,
  ) {}
}

export interface Row {
  key: string;
  /** The field's name, or the key again. */
  name: string;
  /** The key stands for an integer, which YAML can say. */
  isIntegerKey?: boolean;
  comments: string[];
  /** There is none for a secret or an unset field. */
  value: Outline | undefined;
  /** It is written as a comment: it may be left out, or would not mean the same in a file. */
  commented: boolean;
}

/** Where in the class the outline has got to. */
export interface Spot {
  root: ClassInfo;
  path: IssuePath;
  /** What a load has recorded for this place. */
  trace: Trace | undefined;
  /** The trace whose spellings the keys here take, if they are to be spelled as in their files. */
  spelled: Trace | undefined;
  /** Whether a value is one that took in a secret, at whatever place. */
  wasWithheld: (value: unknown) => boolean;
}

const step = (at: Spot, key: string | number): Spot => ({
  ...at,
  path: [...at.path, key],
  trace: partOf(at.trace, key),
  // An item that the program has added is spelled like the first.
  spelled: partOf(at.spelled, key) ?? at.spelled?.parts?.values().next().value,
});

/** Whether the value at a spot has taken in a secret, although its field is none. */
const mayLeak = ({ trace, wasWithheld }: Spot, value: unknown): boolean =>
  !!trace?.withheld || (!(trace && Object.is(trace.value, value)) && wasWithheld(value));

/** Whether a descriptor takes a whole number as a `Float`, and not as an integer or an option. */
function takesFloats(descriptor: AnyDescriptor | undefined, value: number): boolean {
  const fitting = alternativesOf(descriptor).filter((each) => passes(each, value));
  const isFloat = ({ definition }: Alternative): boolean => definition?.name === "Float";
  return (
    fitting.some(isFloat) && !fitting.some(({ definition }) => /^(?:integer|choice)$/.test(definition?.kind ?? ""))
  );
}

/** The error for a value that a dump cannot have. */
export function cannotDump(root: ClassInfo, path: IssuePath, rule: string): ValidationError {
  return new ValidationError([{ path, code: "type", rule, message: `${showPath(root.name, path)} ${rule}` }]);
}

const secretRow = (key: string, name: string): Row => ({
  key,
  name,
  comments: ["A secret, which is left out."],
  value: undefined,
  commented: true,
});

/** The class that plain data in a default stands for, if the descriptor has one that fits. */
function classFor(data: Data, descriptor: AnyDescriptor | undefined): ClassInfo | undefined {
  return classesOf(descriptor).find(({ byName }) => Object.keys(data).every((key) => byName.has(key)));
}

/** The outline of a value. The descriptor tells which numbers are floats, and in a default which data stands for a class. */
export function outlineOf(value: unknown, descriptor: AnyDescriptor | undefined, at: Spot): Outline {
  if (at.path.length > MAX_DEPTH) throw cannotDump(at.root, at.path.slice(0, 1), TOO_DEEP);
  if (Number.isSafeInteger(value) && takesFloats(descriptor, value as number)) return new WholeFloat(value as number);
  if (value === null || isValidDate(value) || /^(?:string|number|bigint|boolean)$/.test(typeof value))
    return value as SingleValue;
  const classInfo = isInstance(value)
    ? infoOfInstance(value)
    : isPlain(value)
      ? classFor(value, descriptor)
      : undefined;
  if (classInfo)
    return new OutlineTable(
      classInfo.fields.flatMap((field) => fieldRow(classInfo, field, value as Data, at) ?? []),
      true,
    );

  const parts = alternativesOf(descriptor).find(({ definition }) => definition?.parts)?.definition!.parts;
  if (Array.isArray(value) || isSet(value)) {
    return Array.from(value, (item, index) => {
      if (mayLeak(step(at, index), item)) throw cannotDump(at.root, step(at, index).path, "may hold a secret");
      return outlineOf(item, parts?.[index] ?? parts?.[0], step(at, index));
    });
  }
  if (!isPlain(value) && !isMap(value)) {
    throw cannotDump(
      at.root,
      at.path,
      `cannot be written in a file, being ${isObject(value) ? show(value) : `of the type ${typeof value}`}`,
    );
  }
  const hasIntegerKeys = alternativesOf(descriptor).some(
    ({ definition }) =>
      definition?.keys && !alternativesOf(definition.keys).some((each) => !each.definition || takesString(each)),
  );
  const rows = Array.from(entriesOf(value), ([key, item]): Row => {
    if (typeof key !== "string") throw cannotDump(at.root, at.path, "cannot be written in a file: a key is no string");
    if (mayLeak(step(at, key), item)) return secretRow(key, key);
    const isIntegerKey = hasIntegerKeys && /^-?\d+$/.test(key);
    const inner = outlineOf(item, parts?.[0], step(at, key));
    return { key, name: key, isIntegerKey, comments: [], value: inner, commented: false };
  });
  return new OutlineTable(rows, false);
}

function fieldRow(classInfo: ClassInfo, field: Field, parent: Data, outer: Spot): Row | undefined {
  const { name, descriptor } = field;
  const [value, at] = [parent[name], { ...step(outer, name), spelled: partOf(outer.spelled, name) }];
  if (value === undefined) return undefined;
  const { spelling } = at.spelled ?? {};
  const key = spelling && !spelling.isVariable ? spelling.key : keyName(classInfo, [name]);
  const secret = isInstance(parent) ? isSecretField(parent, field) : descriptor.modifiers.secret;
  if (secret || mayLeak(at, value)) return secretRow(key, name);
  return { key, name, comments: [], value: outlineOf(value, descriptor, at), commented: false };
}

/** A relative path would become the file's, and a converted value be converted again. */
const changesInAFile = (descriptor: AnyDescriptor): boolean =>
  reachable(descriptor).some(({ definition }) => definition.kind === "path" || definition.convert);

function commentsOn(descriptor: AnyDescriptor, opened: boolean, hasDefault: boolean): string[] {
  const { description, deprecated, nullable, factory } = descriptor.modifiers;
  const secret = holdsSecret(descriptor);
  const status = factory ? "default: computed" : !hasDefault && (isRequired(descriptor) ? "required" : "optional");
  const wanted = [ruleOf(descriptor, secret), nullable && "null"].filter(Boolean).join(", or ");
  const facts = opened ? [descriptor.modifiers.optional && "optional"] : [wanted, secret && "secret", status];
  const lines = [
    description,
    deprecated !== undefined && `Deprecated: ${deprecated}`,
    facts.filter(Boolean).join("; "),
  ];
  return lines.filter((line): line is string => !!line);
}

/** The outline of a default, unless no file can hold it. */
function writableOutline(value: unknown, descriptor: AnyDescriptor, at: Spot): Outline | undefined {
  try {
    return value === undefined ? undefined : outlineOf(value, descriptor, at);
  } catch (error) {
    if (error instanceof ValidationError) return undefined;
    throw error;
  }
}

/** A class's template. `inherited` is its parent's default, which takes the place of the fields' own. */
export function templateOf(
  classInfo: ClassInfo,
  at: Spot,
  inherited: unknown,
  commented: boolean,
  open: ClassInfo[],
): OutlineTable {
  const rows = classInfo.fields.map(({ name, descriptor }): Row => {
    const { initial, factory, optional, secret } = descriptor.modifiers;
    const given = isData(inherited) && Object.hasOwn(inherited, name) ? inherited[name] : undefined;
    const fallback = given !== undefined || factory ? given : initial?.();
    const [inner] =
      alternativesOf(descriptor).length === 1 && !secret && fallback !== null ? classesOf(descriptor) : [];
    const opened = inner !== undefined && !open.includes(inner);
    const key = keyName(classInfo, [name]);
    const comments = commentsOn(descriptor, opened, fallback !== undefined);
    if (opened) {
      // Writing the fields of an optional class would switch it on, and those of a computed one override it.
      const off = commented || factory === true || (optional === true && fallback === undefined);
      return {
        key,
        name,
        comments,
        value: templateOf(inner, step(at, name), fallback, off, [...open, inner]),
        commented: off,
      };
    }
    const value = holdsSecret(descriptor) ? undefined : writableOutline(fallback, descriptor, step(at, name));
    return { key, name, comments, value, commented: commented || value === undefined || changesInAFile(descriptor) };
  });
  return new OutlineTable(rows, true, true);
}

// Python's operators on known values.
import { isScalar, type Scalar, type Value } from "../records";
import { Untranslatable } from "../syntax";

type Numeric = Extract<Scalar, { kind: "int" | "float" | "seconds" }>;

/** Bounds the size of a result, and so the work that a line like `9**9**9` can cause. */
export const MAX_SIZE = 100_000;

export const isNumeric = (value: Value): value is Numeric =>
  value.kind === "int" || value.kind === "float" || value.kind === "seconds";

export const isSafe = (value: bigint): boolean => Number.isSafeInteger(Number(value));

/** As `pathlib` prints it, which keeps `..`. */
export function pathOf(parts: readonly string[]): Scalar {
  const joined = parts.reduce((left, right) => (right.startsWith("/") || !left ? right : `${left}/${right}`), "");
  const names = joined.split("/").filter((name) => name !== "" && name !== ".");
  return { kind: "path", value: `${joined.startsWith("/") ? "/" : ""}${names.join("/")}` || "." };
}

const modulo = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;
const bitsOf = (value: bigint): number => value.toString(2).length;

type Operator<T> = (a: T, b: T) => T | undefined;

const ON_INTEGERS: Record<string, Operator<bigint> | undefined> = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mult: (a, b) => (bitsOf(a) + bitsOf(b) < MAX_SIZE ? a * b : undefined),
  FloorDiv: (a, b) => (b ? (a - modulo(a, b)) / b : undefined),
  Mod: (a, b) => (b ? modulo(a, b) : undefined),
  Pow: (a, b) => (b >= 0 && bitsOf(a) * Number(b) < MAX_SIZE ? a ** b : undefined),
  LShift: (a, b) => (b >= 0 && b < MAX_SIZE ? a << b : undefined),
  RShift: (a, b) => (b >= 0 ? a >> b : undefined),
  BitOr: (a, b) => a | b,
  BitAnd: (a, b) => a & b,
  BitXor: (a, b) => a ^ b,
};

/** Those that JavaScript has too, with their signs. */
const ON_FLOATS: Record<string, [sign: string, Operator<number>] | undefined> = {
  Add: ["+", (a, b) => a + b],
  Sub: ["-", (a, b) => a - b],
  Mult: ["*", (a, b) => a * b],
  Div: ["/", (a, b) => (b ? a / b : undefined)],
  // The engine's power of ten can be a digit off the correctly rounded one that Python gives.
  Pow: ["**", (a, b) => (a === 10 && Number.isInteger(b) ? Number(`1e${b}`) : a ** b)],
};

const operand = ({ text, value }: Numeric): string => `(${text ?? String(value)})`;

function arithmetic(operator: string, left: Numeric, right: Numeric): Scalar | undefined {
  const [a, b] = [Number(left.value), Number(right.value)];
  const [sign, onFloats] = ON_FLOATS[operator] ?? [];
  const float = onFloats?.(a, b);
  // The sum is kept as a sum only where JavaScript will work out the same.
  const exact = [left, right].every(({ kind, value }) => kind !== "int" || isSafe(value));
  const same = exact && sign !== undefined && (sign !== "**" || float === a ** b);
  const text = same ? `${operand(left)} ${sign} ${operand(right)}` : undefined;
  if (left.kind === "int" && right.kind === "int" && operator !== "Div" && !(operator === "Pow" && b < 0)) {
    const value = ON_INTEGERS[operator]?.(left.value, right.value);
    if (value === undefined) return undefined;
    return { kind: "int", value, text: isSafe(value) && Object.is(Number(value), float) ? text : undefined };
  }
  if (float === undefined || !Number.isFinite(float)) return undefined;
  const timed = (left.kind === "seconds") !== (right.kind === "seconds") || (left.kind === "seconds" && sign !== "/");
  return { kind: timed ? "seconds" : "float", value: float, text };
}

function onSequences(operator: string, left: Value, right: Value): Value | undefined {
  const times = right.kind === "int" ? Math.max(0, Number(right.value)) : NaN;
  if (left.kind === "str") {
    if (operator === "Add" && right.kind === "str") return { kind: "str", value: left.value + right.value };
    if (operator === "Mult" && left.value.length * times < MAX_SIZE) {
      return { kind: "str", value: left.value.repeat(left.value ? times : 0) };
    }
  }
  if (operator === "Div" && (left.kind === "path" || right.kind === "path")) {
    const parts = [left, right].map((part) => isScalar(part) && part.value);
    return parts.every((part) => typeof part === "string") ? pathOf(parts) : undefined;
  }
  if (left.kind !== "list" && left.kind !== "tuple") return undefined;
  if (operator === "Add" && right.kind === left.kind) return { ...left, items: [...left.items, ...right.items] };
  const repeats = operator === "Mult" && Math.max(1, left.items.length) * times < MAX_SIZE;
  return repeats ? { ...left, items: Array<Value[]>(times).fill(left.items).flat() } : undefined;
}

export function binary(operator: string, left: Value, right: Value): Value {
  const result =
    isNumeric(left) && isNumeric(right) ? arithmetic(operator, left, right) : onSequences(operator, left, right);
  if (!result) throw new Untranslatable();
  return result;
}

export function unary(operator: string, value: Value): Value {
  if (!isNumeric(value) || (operator !== "UAdd" && operator !== "USub")) throw new Untranslatable();
  if (operator === "UAdd") return value;
  // An integer has no negative zero.
  const text = value.text && value.value ? `-${operand(value)}` : undefined;
  return value.kind === "int"
    ? { kind: "int", value: -value.value, text }
    : { kind: value.kind, value: -value.value, text };
}

// The constants and the constructors of Python's libraries that give the same wherever they run.
import { decimalOf } from "../../../descriptors/values/numeric";
import { type Scalar, type Value } from "../records";
import { Untranslatable } from "../syntax";
import { binary, isNumeric, MAX_SIZE, pathOf } from "./operators";

export const integer = (value: number | bigint): Scalar => ({ kind: "int", value: BigInt(value) });

const LOG_LEVELS = { NOTSET: 0, DEBUG: 10, INFO: 20, WARN: 30, WARNING: 30, ERROR: 40, CRITICAL: 50, FATAL: 50 };

const UTC: Value = { kind: "str", value: "UTC" };

export const CONSTANTS = new Map<string, Value>([
  ["math.inf", { kind: "float", value: Infinity }],
  ["math.pi", { kind: "float", value: Math.PI, text: "Math.PI" }],
  ["math.e", { kind: "float", value: Math.E, text: "Math.E" }],
  ["sys.maxsize", integer(2n ** 63n - 1n)],
  ["sys.float_info.max", { kind: "float", value: Number.MAX_VALUE, text: "Number.MAX_VALUE" }],
  ["sys.float_info.epsilon", { kind: "float", value: Number.EPSILON, text: "Number.EPSILON" }],
  ["datetime.timezone.utc", UTC],
  ["datetime.UTC", UTC],
  ["typing.TYPE_CHECKING", { kind: "bool", value: false }],
  ["omegaconf.MISSING", { kind: "str", value: "???" }],
  ...Object.entries(LOG_LEVELS).map(([name, level]) => [`logging.${name}`, integer(level)] as const),
]);

export function itemsOf(value: Value): Value[] {
  if (value.kind === "dict") return value.entries.map(([key]) => key);
  if ("items" in value) return value.items;
  throw new Untranslatable();
}

export function textOf(value: Value): string {
  if (value.kind === "str" || value.kind === "path") return value.value;
  throw new Untranslatable();
}

function numberOf(value: Value): number {
  if (isNumeric(value)) return Number(value.value);
  const text = textOf(value).trim();
  const number = /^[+-]?inf(?:inity)?$/i.test(text)
    ? text[0] === "-"
      ? -Infinity
      : Infinity
    : Number(decimalOf(text));
  if (Number.isNaN(number)) throw new Untranslatable();
  return number;
}

function wholeOf(value: Value): Value {
  if (value.kind === "int") return value;
  if (value.kind === "str" && /^-?\d+$/.test(value.value)) return integer(BigInt(value.value));
  if (value.kind !== "float" || !Number.isFinite(value.value)) throw new Untranslatable();
  return { ...integer(Math.trunc(value.value)), text: Number.isSafeInteger(value.value) ? value.text : undefined };
}

function range(args: Value[]): Value {
  const [start, stop, step = 1] = [...(args.length === 1 ? [0] : []), ...args.map(numberOf)];
  const length = Math.max(0, Math.ceil((stop! - start!) / step));
  const whole = args.every((each) => each.kind === "int" && Number.isSafeInteger(Number(each.value)));
  if (!whole || !(length < MAX_SIZE)) throw new Untranslatable();
  return { kind: "list", items: Array.from({ length }, (_, index) => integer(start! + index * step)) };
}

/** In the order of `timedelta`'s parameters, with the factors that make seconds. */
const TIME_UNITS: Record<string, number[]> = {
  days: [24, 3600],
  seconds: [],
  microseconds: [1_000_000],
  milliseconds: [1000],
  minutes: [60],
  hours: [3600],
  weeks: [7, 24, 3600],
};

function timedelta(args: Map<string, Value>): Value {
  const parts = [...args].map(([unit, amount]) => {
    const factors = TIME_UNITS[unit]!.map(integer);
    const operator = /^m\w+seconds$/.test(unit) ? "Div" : "Mult";
    const isOne = operator === "Mult" && factors.length > 0 && amount.kind === "int" && amount.text === "1";
    return [...(isOne ? [] : [amount]), ...factors].reduce((left, right) => binary(operator, left, right));
  });
  const sum = parts.length > 0 ? parts.reduce((left, right) => binary("Add", left, right)) : integer(0);
  if (!isNumeric(sum)) throw new Untranslatable();
  return { kind: "seconds", value: Number(sum.value), text: sum.text };
}

const DATE_PARTS = ["year", "month", "day", "hour", "minute", "second"];

/** A time without a zone is UTC, as it is for `load`. */
function datetime(args: Map<string, Value>): Value {
  const [year, month, ...rest] = DATE_PARTS.map((name) => numberOf(args.get(name) ?? integer(0)));
  const value = new Date(Date.UTC(year!, month! - 1, ...rest));
  if (value.getUTCFullYear() !== year || (args.get("tzinfo") ?? UTC) !== UTC) throw new Untranslatable();
  return { kind: "date", value };
}

/** Python orders strings by code points, as their bytes in UTF-8 are. */
function sorted(value: Value): Value {
  const bytesOf = (item: Value): Buffer => Buffer.from(textOf(item));
  const items =
    value.kind === "set" ? [...new Map(value.items.map((item) => [textOf(item), item])).values()] : itemsOf(value);
  return { kind: "list", items: items.toSorted((a, b) => Buffer.compare(bytesOf(a), bytesOf(b))) };
}

type Constructor = (positional: Value[], named: [string, Value][]) => Value;

/** A constructor that takes its arguments by these names. Those after a "*" cannot be given by position. */
const taking =
  (parameters: string[], make: (args: Map<string, Value>) => Value): Constructor =>
  (positional, named) => {
    const args = new Map([...positional.map((value, index) => [parameters[index] ?? "*", value] as const), ...named]);
    if ([...args.keys()].some((name) => name === "*" || !parameters.includes(name))) throw new Untranslatable();
    return make(args);
  };

const converting = (empty: Value, convert: (value: Value) => Value): Constructor =>
  taking(["value"], (args) => (args.has("value") ? convert(args.get("value")!) : empty));

const collecting = (kind: "list" | "tuple" | "set"): Constructor =>
  converting({ kind, items: [] }, (value) => ({ kind, items: itemsOf(value) }));

/** For a class whose instance is, here, the text that it was made from. */
const wrapping = converting({ kind: "str", value: "" }, (value) => ({ kind: "str", value: textOf(value) }));

const dict: Constructor = ([start = { kind: "dict", entries: [] }], named) => {
  if (start.kind !== "dict") throw new Untranslatable();
  const added = named.map(([name, value]): [Value, Value] => [{ kind: "str", value: name }, value]);
  return { kind: "dict", entries: [...start.entries, ...added] };
};

const each = (names: string, make: Constructor): [string, Constructor][] =>
  names.split(" ").map((name) => [name, make]);

export const CONSTRUCTORS = new Map<string, Constructor>([
  ["int", converting(integer(0), wholeOf)],
  ["float", converting({ kind: "float", value: 0 }, (value) => ({ kind: "float", value: numberOf(value) }))],
  ["str", taking([], () => ({ kind: "str", value: "" }))],
  ["sorted", converting({ kind: "list", items: [] }, sorted)],
  ["bool", taking([], () => ({ kind: "bool", value: false }))],
  ["Decimal", converting(integer(0), (value) => ({ kind: "float", value: numberOf(value) }))],
  ["ByteSize", converting(integer(0), wholeOf)],
  ["range", range],
  ["SI", wrapping],
  ["II", converting({ kind: "str", value: "" }, (value) => ({ kind: "str", value: `\${${textOf(value)}}` }))],
  ["tuple", collecting("tuple")],
  ["timedelta", taking(Object.keys(TIME_UNITS), timedelta)],
  ...each("list deque", collecting("list")),
  ...each("set frozenset", collecting("set")),
  ...each("dict OrderedDict", dict),
  ...each("date datetime", taking([...DATE_PARTS, "*", "tzinfo"], datetime)),
  ...each(
    "now utcnow",
    taking(["tz"], () => ({ kind: "now" })),
  ),
  ...each("Path PurePath PosixPath PurePosixPath", (parts) => pathOf(parts.map(textOf))),
  ...each("SecretStr EmailStr UUID IPv4Address IPv6Address ip_address IPvAnyAddress", wrapping),
  ...each("AnyUrl AnyHttpUrl HttpUrl Url PostgresDsn RedisDsn AmqpDsn MySQLDsn MongoDsn KafkaDsn", wrapping),
]);

// The types of Python and its libraries that have a descriptor, by name.
import { call, literal, method, written, type Code, type LibraryName } from "../../output/code";
import { SHAPES } from "../expressions/shapes";
import type { Family, Limit, Rule, Shape, Type } from "../records";
import { integer } from "../values/library";

/** What code finds in a field, by its descriptor. Python has classes of its own for the formatted strings. */
const HELD: Partial<Record<LibraryName, Shape>> = {
  Any: SHAPES.any,
  Str: SHAPES.str,
  Email: SHAPES.str,
  Int: SHAPES.int,
  Float: SHAPES.float,
  Bool: SHAPES.bool,
  Path: SHAPES.path,
  DateTime: [{ kind: "object", type: "Date" }],
  ...Object.fromEntries(["Url", "Uuid", "IpAddress"].map((name) => [name, [{ kind: "object", type: "string" }]])),
};

const scalar = (family: Family, name: LibraryName, ...args: unknown[]): Type & { kind: "scalar" } => ({
  kind: "scalar",
  family,
  code: call(name, ...args.map(literal)),
  shape: HELD[name],
});

export const ANY = scalar("unknown", "Any");
export const STRING = scalar("text", "Str");
export const INTEGER = scalar("integer", "Int");
export const FLOAT = scalar("number", "Float");
export const NONE: Type = { kind: "choice", options: [], nullable: true };

export const FINITE: Rule = { step: call("Satisfies", written("Number.isFinite", Number.isFinite)) };

/** What is on this machine's disk says nothing about a default, so here it is tried as any path. */
const existing = (name: LibraryName): Type => ({
  kind: "scalar",
  family: "path",
  shape: SHAPES.path,
  code: { text: call(name).text, make: call("Path").make },
});

const url = (...schemes: string[]): Type => scalar("formatted", "Url", { schemes });
const withDrivers = (scheme: string, drivers: string): string[] => [
  scheme,
  ...drivers.split(" ").map((driver) => `${scheme}+${driver}`),
];

const uuid = (version: number): Type => ({
  ...scalar("formatted", "Uuid"),
  rules: [
    {
      step: method(
        call("RegexMatch", literal(`^.{14}${version}`)),
        "message",
        literal(`must be a UUID of version ${version}`),
      ),
    },
  ],
});

const SIGNS: Record<string, Limit> = { Positive: "gt", NonNegative: "ge", Negative: "lt", NonPositive: "le" };

const PLAIN: [names: string, type: Type][] = [
  ["Any object JsonValue", ANY],
  ["str StrictStr LiteralString Text constr", STRING],
  ["int StrictInt conint", INTEGER],
  ["float StrictFloat confloat", FLOAT],
  ["FiniteFloat", { ...FLOAT, rules: [FINITE] }],
  ["bool StrictBool", scalar("boolean", "Bool")],
  ["NoneType", NONE],
  ["Callable", scalar("function", "Callable")],
  ["SecretStr", { ...scalar("formatted", "Str"), secret: true, shape: [{ kind: "secret" }] }],
  ["Path PurePath PosixPath PurePosixPath PathLike", scalar("path", "Path")],
  ["FilePath", existing("ExistingFile")],
  ["DirectoryPath", existing("ExistingDir")],
  ["datetime date", scalar("date", "DateTime")],
  ["timedelta", scalar("number", "Duration", "seconds")],
  ["ByteSize", scalar("number", "ByteSize")],
  ["EmailStr", scalar("formatted", "Email")],
  ["UUID", scalar("formatted", "Uuid")],
  ...[1, 3, 4, 5, 6, 7, 8].map((version): [string, Type] => [`UUID${version}`, uuid(version)]),
  ["IPvAnyAddress", scalar("formatted", "IpAddress")],
  ["IPv4Address", scalar("formatted", "IpAddress", { version: 4 })],
  ["IPv6Address", scalar("formatted", "IpAddress", { version: 6 })],
  ["AnyUrl Url MultiHostUrl", scalar("formatted", "Url")],
  ["HttpUrl AnyHttpUrl", url("http", "https")],
  ["WebsocketUrl AnyWebsocketUrl", url("ws", "wss")],
  ["FileUrl", url("file")],
  ["FtpUrl", url("ftp")],
  ["AmqpDsn", url("amqp", "amqps")],
  ["RedisDsn", url("redis", "rediss")],
  ["KafkaDsn", url("kafka")],
  ["MongoDsn", url("mongodb", "mongodb+srv")],
  ["NatsDsn", url("nats", "tls", "ws", "wss")],
  ["SnowflakeDsn", url("snowflake")],
  ["ClickHouseDsn", url("clickhouses", "clickhousedb", ...withDrivers("clickhouse", "native asynch http"))],
  ["CockroachDsn", url(...withDrivers("cockroachdb", "psycopg2 asyncpg"))],
  ["MariaDBDsn", url(...withDrivers("mariadb", "mariadbconnector pymysql"))],
  ["MySQLDsn", url(...withDrivers("mysql", "mysqlconnector aiomysql asyncmy mysqldb pymysql cymysql pyodbc"))],
  [
    "PostgresDsn",
    url(
      "postgres",
      ...withDrivers("postgresql", "asyncpg pg8000 psycopg psycopg2 psycopg2cffi py-postgresql pygresql"),
    ),
  ],
  ...Object.entries(SIGNS).flatMap(([sign, limit]): [string, Type][] => [
    [`${sign}Int`, { ...INTEGER, rules: [{ limit, bound: integer(0) }] }],
    [`${sign}Float`, { ...FLOAT, rules: [{ limit, bound: integer(0) }] }],
  ]),
];

const byName = <T>(rows: [names: string, entry: T][]): Map<string, T> =>
  new Map(rows.flatMap(([names, entry]) => names.split(" ").map((name) => [name, entry] as const)));

export const TYPES = byName(PLAIN);

/** Those whose nearest descriptor is not the same, with what to say about that. */
export const NEAR_TYPES = byName<[Type, string]>([
  ["Decimal condecimal", [FLOAT, "a Decimal is a binary floating-point number here"]],
  ["bytes StrictBytes conbytes", [STRING, "bytes are a string here"]],
  ["SecretBytes", [{ ...STRING, secret: true }, "bytes are a string here"]],
  ["complex", [scalar("unknown", "Complex"), "a complex number is { re, im } here"]],
  ["AwareDatetime NaiveDatetime", [scalar("date", "DateTime"), "a time is accepted with or without an offset here"]],
  ["time", [STRING, "a time of day is an unchecked string here"]],
  ["Pattern", [STRING, "a pattern is a string here, and is not compiled"]],
  ["type Type", [scalar("function", "Callable"), "any class or function is accepted here"]],
  ["NewPath", [scalar("path", "Path"), "the path may exist here"]],
]);

export const COLLECTIONS = byName<"list" | "set" | "tuple" | "dict">([
  ["list List Sequence MutableSequence Iterable Collection deque Deque conlist", "list"],
  ["set Set frozenset FrozenSet AbstractSet MutableSet conset confrozenset", "set"],
  ["tuple Tuple", "tuple"],
  ["dict Dict Mapping MutableMapping OrderedDict", "dict"],
]);

/** The methods of `str` that JavaScript has too, by their names in Python. */
export const STRING_METHODS = {
  lower: "toLowerCase",
  upper: "toUpperCase",
  strip: "trim",
  lstrip: "trimStart",
  rstrip: "trimEnd",
} as const;

export function stringMethod(name: keyof typeof STRING_METHODS): Code {
  const own = STRING_METHODS[name];
  return written(`(text) => text.${own}()`, (text: string) => text[own]());
}

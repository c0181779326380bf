export { Validated, type ValidatedConstructor } from "./core/class/validated";
export { Descriptor } from "./core/descriptor/descriptor";
export { ValidationError, type Issue, type IssueCode } from "./core/errors";
export { configure, type Settings } from "./core/shared";
export { unreadable, type Unreadable } from "./descriptors/unreadable";
export type { DescriptorClass } from "./core/descriptor/define";
export type { Definition, JsonSchema, Kind } from "./core/model";
export type { ParseOptions } from "./core/check/parse-options";
export type {
  ChainInput,
  ChainOutput,
  FieldName,
  Fields,
  Infer,
  InferInput,
  Input,
  KnowsFields,
  LazyInput,
  Parsed,
  Takes,
  Traits,
  Typed,
  ValidatedClass,
  With,
} from "./core/types";

export { Email, IpAddress, Url, Uuid, type UrlOptions } from "./descriptors/values/addresses";
export { Enum, In } from "./descriptors/values/choices";
export { Frozenset, List, SetOf, SetOf as Set, Tuple } from "./descriptors/containers/collections";
export {
  GreaterThan,
  GreaterThanOrEqual,
  InRange,
  LessThan,
  LessThanOrEqual,
  Negative,
  NotZero,
  Positive,
  SemiNegative,
  SemiPositive,
} from "./descriptors/values/comparisons";
export { Dict } from "./descriptors/containers/dict";
export { EitherOr } from "./descriptors/either-or";
export { Apply, NotSatisfies, Satisfies } from "./descriptors/functions";
export { Nested } from "./descriptors/containers/nested";
export { ForceNumeric } from "./descriptors/values/numeric";
export { ExistingDir, ExistingFile, ExistingPath, MadePath, Path } from "./descriptors/values/file-system";
export { ByteSize, Duration } from "./descriptors/values/quantities";
export { Secret, type SecretBox } from "./descriptors/containers/secret";
export { Tagged } from "./descriptors/containers/tagged";
export { Length, MaxLength, MinLength } from "./descriptors/values/sizes";
export { NotRegexMatch, RegexMatch } from "./descriptors/values/strings";
export {
  Any,
  BigInteger,
  Bool,
  Callable,
  Complex,
  DateTime,
  Float,
  HasAttr,
  InstanceOf,
  Int,
  NotNone,
  Str,
} from "./descriptors/values/basic-types";

export { batch } from "./operations/batch";
export { detach } from "./operations/detach";
export { rule } from "./operations/rule";
export { clone, toObject, type PlainData } from "./operations/clone";
export { freeze } from "./operations/freeze";
export { fields, validate } from "./operations/inspect";
export { observe, type ChangeOf, type DeepChange } from "./operations/observe";
export { checker, is } from "./operations/is/is";
export { withFields, type WithFields } from "./operations/with-fields";
export { omit, pick, type Picked } from "./operations/pick";
export { create, parse, safeParse, type ParseResult } from "./operations/parse";
export { encode, type Encoded, type EncodeOptions, type JsonValue } from "./reading/encode";
export { decode, type DecodeOptions } from "./reading/decode/decode";
export { unset, update, type Patch } from "./operations/update";

export { patch, safePatch, type MergePatch, type PatchOptions, type PatchResult } from "./editing/patch";
export { restore } from "./editing/restore";
export { snapshot, type Snapshot } from "./editing/snapshot";
export { toStore, type Store } from "./editing/store";

export { GenericDescriptor } from "./decorators/generic";
export { ValidNumber, ValidString, type NumberOptions, type StringOptions } from "./decorators/shorthands";
export { Valid, type ValidDecorator } from "./decorators/valid";

export { toJSONSchema, type JsonSchemaOptions } from "./interop/json-schema";
export { Schema, toSchema, type ClassSchema, type SchemaOptions } from "./interop/schema";

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only the CommonJS type check objects, not the bundler's
// @ts-ignore The package has a CommonJS build, but declares its types for ESM alone.
import * as toml from "smol-toml";

/** The parts of smol-toml that the library uses. */
export const { parse: parseToml, stringify: stringifyToml, TomlError } = toml;

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only the CommonJS type check objects, not the bundler's
// @ts-ignore The package has a CommonJS build, but declares its types for ESM alone.
export { parse as parseToml, stringify as stringifyToml, TomlError } from "smol-toml";

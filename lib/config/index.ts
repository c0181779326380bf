export { explain } from "./output/explain";
export { help } from "./output/help";
export { load, loadOrExit } from "./load";
export type { DialectOptions, FileOptions, Format, LoadOptions, TagReader, TextOptions } from "./load-options";

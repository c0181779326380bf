export { explain } from "./output/explain";
export { sourceOf } from "./output/source-of";
export type { ValueSource } from "./provenance/places";
export { help } from "./output/help";
export { load, loadOrExit } from "./load";
export type { DialectOptions, FileOptions, Format, LoadOptions, TagReader, TextOptions } from "./load-options";
export { dump, type DumpFormat, type DumpOptions } from "./dump/dump";
export { reload } from "./live/reload";
export { watch, type WatchOptions } from "./live/watch";

export { explain } from "./output/explain";
export type { PydanticSettingsOptions } from "./load-options";
export { sourceOf } from "./output/source-of";
export type { ValueSource } from "./provenance/places";
export { help } from "./output/help";
export { load, loadOrExit } from "./load";
export { compose } from "./compose";
export type {
  ComposeOptions,
  DialectOptions,
  FileOptions,
  FlagAction,
  Format,
  HydraOptions,
  LoadOptions,
  Resolver,
  TagReader,
  TextOptions,
} from "./load-options";
export { dump, type DumpFormat, type DumpOptions } from "./dump/dump";
export { reload } from "./live/reload";
export { watch, type WatchOptions } from "./live/watch";

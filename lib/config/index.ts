export { explain } from "./output/explain";
export { help } from "./output/help";
export { load, loadOrExit } from "./load";
export type { FileOptions, Format, LoadOptions } from "./load-options";

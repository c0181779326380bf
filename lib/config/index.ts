export { explain } from "./explain";
export { help } from "./help";
export { load, loadOrExit } from "./load";
export type { FileOptions, Format, LoadOptions } from "./options";

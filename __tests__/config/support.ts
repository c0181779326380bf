import { toObject } from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { classOf, refusal, useFolder } from "../support";

/** Helpers that load one file of the given name and text into a class of the given fields. */
export function useLoader() {
  const { at, file } = useFolder();
  const read = (
    fields: object,
    name: string,
    text: string | Uint8Array,
    options: object = {},
    fileOptions: object = {},
  ): any => toObject(load(classOf(fields), { files: [{ path: file(name, text), ...fileOptions }], ...options }));
  const relative = (text: string) => text.replaceAll(`${at()}/`, "");
  const report = (...args: Parameters<typeof read>) => relative(refusal(() => read(...args)).message);
  return { at, file, read, report, relative };
}

import { toObject, type Issue } from "validated-descriptors";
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
  ): any =>
    toObject(
      load(classOf(fields), { onWarning: () => {}, files: [{ path: file(name, text), ...fileOptions }], ...options }),
    );
  const relative = (text: string) => text.replaceAll(`${at()}/`, "");
  const report = (...args: Parameters<typeof read>) => relative(refusal(() => read(...args)).message);
  /** The warnings of such a load, each as one line. */
  const warnings = (...[fields, name, text, options, fileOptions]: Parameters<typeof read>) =>
    warningsOf((onWarning) => read(fields, name, text, { ...options, onWarning }, fileOptions)).map(relative);
  return { at, file, read, report, relative, warnings };
}

/** The warnings that an action gives to the listener that it is handed, each as one line. */
export function warningsOf(action: (onWarning: (warning: Issue) => void) => unknown): string[] {
  const lines: string[] = [];
  action(({ source, message }) => lines.push(`${source}: ${message}`));
  return lines;
}

/** Loads a class of the given fields, and returns plain data. A warning fails the test. */
export const loaded = (fields: object, options: object): any =>
  toObject(load(classOf(fields), { onWarning: (warning) => expect(warning).toBeUndefined(), ...options }));

/** The report of such a load. */
export const reportFor = (fields: object, options: object): string =>
  refusal(() => load(classOf(fields), { onWarning: () => {}, ...options })).message;

/** A source that is not on disk, called "a" in reports. */
export const source = (format: string, text: string, options: object = {}): any => ({
  name: "a",
  format,
  text,
  ...options,
});

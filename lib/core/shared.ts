// A program may load the ESM and the CommonJS build side by side, and each entry has its own copy of the core.
// Whatever has an identity is therefore found through the global symbol registry, so that all copies share it.

/** Changes whenever the shape of what the copies share does. Copies with different layouts cannot work together. */
const LAYOUT = 3;

/** The key of the record that holds an instance's values. */
export const STATE: unique symbol = Symbol.for(`validated-descriptors.${LAYOUT}.state`);

/** What a check returns in place of a value once it has reported an issue. */
export const REFUSED: unique symbol = Symbol.for("validated-descriptors.refused");

/** The key of the method by which `console.log` asks an object to print itself. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

const brandKey = (name: string): symbol => Symbol.for(`validated-descriptors.${name}`);

/** Makes a test for instances of the class branded with `name`, from any copy. */
export function branded<T>(name: string): (value: unknown) => value is T {
  const key = brandKey(name);
  return (value): value is T => typeof value === "object" && value !== null && key in value;
}

/** `branded` for a class whose insides the library reads. One of another release is an error, not a stranger. */
export function brandedAlike<T>(name: string): (value: unknown) => value is T {
  const key = brandKey(name);
  return (value): value is T => {
    if (!(typeof value === "object" && value !== null && key in value)) return false;
    if ((value as Record<symbol, unknown>)[key] === LAYOUT) return true;
    throw new TypeError(`This ${name} is from another release of validated-descriptors`);
  };
}

/** Names a class, whatever a minifier does, and lets `instanceof type` recognise instances from any copy. Subclasses keep the ordinary test. */
export function brand(type: { prototype: object }, name: string): void {
  const test = branded(name);
  Object.defineProperty(type, "name", { value: name.split(".").pop() });
  Object.defineProperty(type.prototype, brandKey(name), { value: LAYOUT });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      return this === type ? test(value) : Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}

/** The one value of this name for all copies. */
export function singleton<T>(name: string, initial: T): T {
  return ((globalThis as Record<symbol, unknown>)[brandKey(`${LAYOUT}.${name}`)] ??= initial) as T;
}

/** What `configure` can change. */
export interface Settings {
  /** Whether to generate accessors with `new Function`. On by default. */
  compile?: boolean;
}

export const settings: Settings = singleton("settings", { compile: true });

/** Changes the library's settings. Call it before the first class is used: a class keeps the accessors it has. */
export function configure(changes: Settings): void {
  for (const [key, value] of Object.entries(changes)) {
    if (key !== "compile" || typeof value !== "boolean") throw new TypeError("configure takes { compile: boolean }");
    settings.compile = value;
  }
}

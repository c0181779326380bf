// References and tags that the loader cannot work out. Each gets a TODO of its own, and the others still work.
import { SourceError, type Deferred, type Place } from "../../reading/tree";
import { holdsSecret } from "./secrets";

/** A field whose value is, or holds, something that cannot be worked out. */
export interface Unresolved {
  /** The names of the fields that lead to it. */
  path: string[];
  node: Deferred;
  /** What the field accepts in its place. */
  standIn: unknown;
  /** The stand-in may go into the output, since it is the text of the file and no secret. */
  isKept: boolean;
}

/** As the file has it, without quotes. Of a tagged value, that is the tag. */
export const writtenAt = ({ origin, start, end }: Place): string =>
  (origin.text ?? "").slice(start, end).replace(/^(["'])([^]*)\1$/, "$2");

export const isTag = ({ place }: Deferred): boolean => writtenAt(place).startsWith("!");

/** No variable is read while porting, so this one may well be set where the program runs. */
export const needsVariable = ({ place }: Deferred): boolean =>
  /\$\{(?:oc\.env:|[A-Z_][A-Z\d_]*[}:])/.test(writtenAt(place));

/** What the loader has against it, in words that quote only a name. */
export function problemOf(node: Deferred): string {
  try {
    node.resolve();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return error.detail && !holdsSecret(error.detail) ? error.detail : error.message;
  }
  return "cannot be resolved";
}

/** The `values` for `load` that take the place of these fields. */
export function standInsOf(unresolved: readonly Unresolved[]): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const { path, standIn } of unresolved) {
    // Only this function has put anything into these objects.
    const parent = path.slice(0, -1).reduce((map, name) => (map[name] ??= {}) as Record<string, unknown>, values);
    parent[path.at(-1)!] = standIn;
  }
  return values;
}

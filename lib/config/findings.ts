// What reading the sources has found: where each value stands, and what is wrong before any descriptor is asked.
import type { IssueCode } from "../core/errors";
import type { Layout } from "../core/model";
import type { IssuePath } from "../core/show";
import type { Entry, Node, Place } from "./tree";

/** Where the value of a field or an item stands. */
export interface Sighting {
  path: IssuePath;
  node: Node;
  /** The key of the innermost field. */
  key: Place;
  /** The value is, or may hold, a secret. */
  hidden: boolean;
}

export interface Problem {
  path: IssuePath;
  code: IssueCode;
  rule: string;
  place: Place;
  /** The problem is with this value. Without one, it is with the key or the file. */
  sighting?: Sighting;
  /** The text to quote after "got". */
  got?: string;
  /** What `.message()` says in place of the rule. */
  message?: string | undefined;
  /** For an unknown key, what the search for the nearest field needs. Only reported problems pay for it. */
  unknown?: { entry: Entry; layout: Layout };
  /** It only tells the alternatives of an `.or()` apart; the descriptor will say it better. */
  tentative?: boolean;
}

export interface Findings {
  problems: Problem[];
  sightings: Sighting[];
}

export const pathKey = (path: IssuePath): string => JSON.stringify(path);

/** Every text in a node. */
export function textsOf(root: Node): string[] {
  const nodes = new Set([root]);
  const texts: string[] = [];
  for (const node of nodes) {
    if (node.type === "list") for (const item of node.items) nodes.add(item);
    else if (node.type === "map") for (const entry of node.entries) nodes.add(entry.node);
    else if (node.type === "scalar") texts.push(node.text);
    else if (typeof node.value === "string") texts.push(node.value);
  }
  return texts;
}

/**
 * Whether a value that is no secret itself has one inside, by interpolation, an alias or a slip. A short secret would
 * be found in many innocent values, so it counts only in borrowed text.
 */
export function quotesSecret(node: Node, secrets: ReadonlySet<string>): boolean {
  if (secrets.size === 0 || node.type === "map") return false;
  const least = node.type === "scalar" && node.borrowed ? 1 : 6;
  return textsOf(node).some((text) => [...secrets].some((secret) => secret.length >= least && text.includes(secret)));
}

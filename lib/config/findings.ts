// What reading the sources has found: where each value stands, and what is wrong before any descriptor is asked.
import type { IssueCode } from "../core/errors";
import type { Layout } from "../core/model";
import type { IssuePath } from "../core/show";
import { holdsSecret } from "../core/structure";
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

/** Tells whether a value that is no secret itself may have one inside. */
export type Suspicion = (node: Node) => boolean;

/** A secret gets into another value by interpolation, by an alias, or because a stray indent or quote joined two lines. */
export function suspicionOf(layout: Layout, secrets: ReadonlySet<string>): Suspicion {
  if (!holdsSecret(layout.self)) return () => false;
  const texts = [...secrets];
  return (node) => {
    if (node.type === "map") return false;
    // A short secret would be found in many innocent values, so it counts only in borrowed text.
    const least = node.type === "scalar" && node.borrowed ? 1 : 6;
    const quotes = (text: string): boolean => texts.some((each) => each.length >= least && text.includes(each));
    return textsOf(node).some((text) => /\n[ \w.-]{1,100}[=:](?!\/)/.test(text) || quotes(text));
  };
}

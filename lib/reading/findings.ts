// What reading the sources has found: where each value stands, and what is wrong before any descriptor is asked.
import type { IssueCode } from "../core/errors";
import type { ClassInfo } from "../core/model";
import type { IssuePath } from "../core/text/show";
import type { Entry, Node, Place, Scalar, ValueNode } from "./tree";

/** Where the value of a field or an item stands. */
export interface Location {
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
  location?: Location;
  /** The text to quote after "got". */
  got?: string;
  /** What `.message()` says in place of the rule. */
  message?: string | undefined;
  /** For an unknown key, what the search for the nearest field needs. Only reported problems pay for it. */
  unknown?: { entry: Entry; classInfo: ClassInfo };
  /** It only tells the alternatives of an `.or()` apart; the descriptor will say it better. */
  tentative?: boolean;
}

export interface Findings {
  problems: Problem[];
  locations: Location[];
}

export const pathKey = (path: IssuePath): string => JSON.stringify(path);

/** The scalars and the JavaScript values in a node. */
export function leavesIn(root: Node): (Scalar | ValueNode)[] {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.type === "list") for (const item of node.items) nodes.add(item);
    if (node.type === "map") for (const entry of node.entries) nodes.add(entry.node);
  }
  return [...nodes].filter((node) => node.type === "scalar" || node.type === "value");
}

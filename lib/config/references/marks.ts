// What a value keeps of the values that it was made from: their places, and whether it may hold a secret.
import { leavesIn, type Node, type Settled } from "../../reading/tree";
import type { Copier } from "./copy";

type Marks = Pick<Node, "via" | "secret" | "borrowed">;

/** `explain` names this many of the places that a value came from. */
const MAX_VIA = 5;

/** The marks of a value that is made from some nodes. */
export function marksFrom(nodes: readonly Settled[]): Marks {
  const parts = nodes.flatMap((node) => (node.type === "scalar" ? [node] : [node, ...leavesIn(node)]));
  return {
    via: [...new Set(nodes.flatMap(({ via }) => via ?? []))].slice(0, MAX_VIA),
    secret: parts.some(({ secret }) => secret),
    borrowed: parts.map(({ borrowed }) => borrowed ?? "").join("") || undefined,
  };
}

/** A resolver's result, with the marks of its arguments on every part. Each part counts toward the limits. */
export function withMarks<T extends Node>(node: T, marks: Marks, copier: Copier): T {
  const borrowed = node.borrowed?.includes(marks.borrowed ?? "")
    ? node.borrowed
    : (node.borrowed ?? "") + (marks.borrowed ?? "");
  return copier.count(node.type === "scalar" ? node.text + borrowed : borrowed, (): T => {
    const inner = (child: Node): Node => withMarks(child, marks, copier);
    const via = node.via?.length ? node.via : marks.via;
    const marked = { ...node, via, secret: node.secret || marks.secret, borrowed: borrowed || undefined };
    if (node.type === "list") return { ...marked, items: node.items.map(inner) };
    if (node.type !== "map") return marked;
    return { ...marked, entries: node.entries.map((entry) => ({ ...entry, node: inner(entry.node) })) };
  });
}

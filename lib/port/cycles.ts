// Cycles among modules.

/** For each node of a directed graph that is on a cycle, all the nodes that share a cycle with it, in the given order. */
export function cyclesIn<T>(edges: ReadonlyMap<T, Iterable<T>>): Map<T, T[]> {
  const reached = new Map<T, Set<T>>();
  for (const [start, targets] of edges) {
    const found = new Set(targets);
    for (const node of found) for (const next of edges.get(node) ?? []) found.add(next);
    reached.set(start, found);
  }
  const circular = [...edges.keys()].filter((node) => reached.get(node)!.has(node));
  const together = (a: T, b: T): boolean => reached.get(a)!.has(b) && reached.get(b)!.has(a);
  return new Map(circular.map((node) => [node, circular.filter((other) => together(node, other))]));
}

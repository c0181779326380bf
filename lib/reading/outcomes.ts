// What a reading remembers, so that its work grows with the input and not with the number of ways through it.
import { MAX_ISSUES } from "../core/errors";
import type { AnyDescriptor } from "../core/model";
import { isObject } from "../core/values";
import { pathKey, type Problem } from "./findings";
import type { Notes, ReadingOutcome, ReadingPosition } from "./notes";
import type { Node } from "./tree";

/** The outcomes of one reading, by what was read and how. */
export class Outcomes {
  private readonly serials = new Map<object | undefined, number>();
  private readonly known = new Map<string, { outcome: ReadingOutcome; depth: number }>();

  /** Reads each place once for each `.or()`, however many alternatives of its ancestors come by. */
  atPlace(descriptor: AnyDescriptor, nodes: Node[], at: ReadingPosition, read: () => ReadingOutcome): ReadingOutcome {
    return this.once(`${this.keyOf(descriptor, nodes, at)} ${pathKey(at.path)}`, at, read).outcome;
  }

  /**
   * Reads an object once, in however many places of the data it stands. The value stands in as many, so the check
   * applies its own limit on repeated objects.
   */
  anywhere(
    descriptor: AnyDescriptor | undefined,
    node: Node,
    at: ReadingPosition,
    notes: Notes,
    read: () => unknown,
  ): unknown {
    const key = `${this.keyOf(descriptor, [node], at)} ${at.trial} ${at.hidden} ${at.message}`;
    const { outcome, depth } = this.once(key, at, () => notes.apart(read));
    // Beyond the issues that are reported, one is enough to say that the value is at fault.
    const moved = (found: Problem[], before: Problem[]): Problem[] =>
      found
        .slice(0, Math.max(1, MAX_ISSUES + 1 - before.length))
        .map((problem) => ({ ...problem, path: [...at.path, ...problem.path.slice(depth)] }));
    const [problems, warnings] = [moved(outcome.problems, notes.problems), moved(outcome.warnings, notes.warnings)];
    notes.adopt({ ...outcome, problems, warnings, locations: [], counted: 0 }, at);
    return outcome.value;
  }

  private once(
    key: string,
    at: ReadingPosition,
    read: () => ReadingOutcome,
  ): { outcome: ReadingOutcome; depth: number } {
    if (!this.known.has(key)) this.known.set(key, { outcome: read(), depth: at.path.length });
    return this.known.get(key)!;
  }

  private keyOf(
    descriptor: AnyDescriptor | undefined,
    nodes: Node[],
    { ignoreUnknown, secret }: ReadingPosition,
  ): string {
    return `${this.serialOf(descriptor)} ${ignoreUnknown} ${secret} ${nodes.map((node) => this.nameOf(node)).join()}`;
  }

  /** Each way to a place makes its own nodes for a dotted key or a JavaScript value, so those go by what they stand for. */
  private nameOf(node: Node): string | number {
    if (node.type === "value") return this.serialOf(node.owner ?? (isObject(node.value) ? node.value : node));
    const entry = node.type === "map" && node.implied && node.entries.length === 1 ? node.entries[0] : undefined;
    if (!entry) return this.serialOf(node);
    return `${this.nameOf(entry.node)}.${entry.key.length}.${entry.deference}.${entry.lenient}`;
  }

  private serialOf(subject: object | undefined): number {
    if (!this.serials.has(subject)) this.serials.set(subject, this.serials.size);
    return this.serials.get(subject)!;
  }
}

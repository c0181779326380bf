// Positional arguments, shared out among their fields as argparse does it.
import { isRequired, reachable } from "../../core/check/structure";
import { misuse } from "../../core/errors";
import type { AnyDescriptor, ClassInfo } from "../../core/model";
import type { Entry, Node, Scalar } from "../../reading/tree";
import { alternativesOf, takesList } from "../../reading/unions/alternatives";
import { nestedFieldsOf } from "../spellings";

/** A field that is a positional argument. */
export interface Positional {
  path: string[];
  /** How many arguments it takes. */
  fewest: number;
  most: number;
  /** Its arguments are the items of a list or a tuple. */
  isList: boolean;
}

/** The number of items, if a field takes nothing but tuples of one length. */
export function tupleLengthOf(descriptor: AnyDescriptor | undefined): number | undefined {
  const lengths = alternativesOf(descriptor).map(({ definition }) =>
    definition?.kind === "tuple" ? definition.parts?.length : undefined,
  );
  return (lengths.every((length) => length === lengths[0]) && lengths[0]) || undefined;
}

/** The positional fields of a class and of the classes inside it, in order. */
export function positionalsOf(root: ClassInfo): Positional[] {
  // This spares most classes the walk along every path.
  if (!reachable(root.self).some(({ modifiers }) => modifiers.positional)) return [];
  const byName = new Map<string, Positional>();
  for (const { path, descriptor, holders } of nestedFieldsOf(root)) {
    if (!descriptor.modifiers.positional) continue;
    const isList = alternativesOf(descriptor).some(takesList);
    const length = tupleLengthOf(descriptor);
    const fewest = [...holders, descriptor].every(isRequired) ? (length ?? 1) : 0;
    byName.set(path.join("."), { path, fewest, most: length ?? (isList ? Infinity : 1), isList });
  }
  const [first, second] = [...byName].filter(([, { most }]) => most === Infinity).map(([name]) => name);
  if (second) throw misuse(`${root.name}.${first} and ${second} are both positional lists; only one may be`);
  return [...byName.values()];
}

/**
 * How many of `available` arguments each field takes. As many fields as possible get their fewest, and the earlier
 * ones get what is left. Before a flag, the last fields wait for later arguments if they would get none.
 */
function argumentCountsOf(waiting: readonly Positional[], available: number, isLast: boolean): number[] {
  const shares: number[] = [];
  let spare = available;
  for (const { fewest } of waiting) {
    if (fewest > spare) break;
    shares.push(fewest);
    spare -= fewest;
  }
  shares.forEach((share, index) => {
    const { most } = waiting[index]!;
    const isTooFewForTuple = most !== Infinity && share + spare < most;
    shares[index] = isTooFewForTuple ? share : Math.min(most, share + spare);
    spare -= shares[index] - share;
  });
  while (!isLast && shares.at(-1) === 0) shares.pop();
  return shares;
}

/** The arguments that stand together between two flags. */
export type ArgumentRun = Scalar[];

/** Gives the arguments to the fields. `extra` are those that no field takes, and `unfilled` is the field that is next. */
export function assignPositionals(
  positionals: readonly Positional[],
  runs: readonly ArgumentRun[],
): { entries: Entry[]; extra: Scalar[]; unfilled: Positional | undefined } {
  const waiting = [...positionals];
  const entries: Entry[] = [];
  const extra: Scalar[] = [];
  runs.forEach((run, index) => {
    let next = 0;
    for (const share of argumentCountsOf(waiting, run.length, index === runs.length - 1)) {
      const { path, isList } = waiting.shift()!;
      const items = run.slice(next, (next += share));
      if (!items[0]) continue;
      const { place } = items[0];
      const node: Node = isList ? { type: "list", place, items } : items[0];
      entries.push({ key: path.join("."), place, form: "flag", node });
    }
    for (const argument of run.slice(next)) extra.push(argument);
  });
  return { entries, extra, unfilled: waiting[0] };
}

// Keeps a parent that the program is done with from blocking writes to the children that live on elsewhere.
import { activity } from "../core/activity";
import { perform } from "../core/check/attempt";
import { identitiesIn, instancesIn, reach } from "../core/instance/contents";
import { duplicator, orElse } from "../core/instance/copy";
import { addShares, childrenOf, linksOf, mayClaim, sharesOf } from "../core/instance/links";
import { identityOf, infoOfInstance, isInstance, valueOf } from "../core/instance/state";
import { put } from "../core/instance/write";
import type { Change, Context, Instance, Link, Moves, State } from "../core/model";
import { STATE } from "../core/shared";

/** Some instances, and all below them that nothing else has. */
export function ownedTree(roots: readonly Instance[]): Set<Instance> {
  const tree = new Set(roots);
  for (const parent of tree) {
    for (const link of linksOf(parent)) {
      for (const child of childrenOf(link)) if (child[STATE].owner === link && sharesOf(child) === 0) tree.add(child);
    }
  }
  return tree;
}

/** The changes that give the instances of a tree copies of some children. `copied` has those and all inside them. */
export function copiesFor(tree: Set<Instance>, copied: Set<State>): Change[] {
  const copy = duplicator((instance) => !copied.has(identityOf(instance)));
  return [...tree].flatMap((instance) =>
    infoOfInstance(instance).fields.flatMap((field) => {
      const previous = valueOf(instance, field);
      const isDue =
        !instance[STATE].guard?.frozen && instancesIn(previous).some((child) => copied.has(identityOf(child)));
      return isDue ? { instance, field, previous, value: copy(previous) } : [];
    }),
  );
}

/** Turns a field's share of a child that has lost its owner into ownership. */
function takeOver(link: Link, child: Instance, { collector }: Context): void {
  const setOwner = (owner: Link | undefined): void => {
    child[STATE].owner = owner;
    addShares(child, owner ? -1 : 1);
    link.watcher?.track(link, [child], () => true);
  };
  perform(collector, () => (setOwner(link), () => setOwner(undefined)));
}

/** After a write: a replaced child gets copies of its children that the new value has taken, which then owns them. */
export function handOver(parent: Instance, moves: readonly Moves[], context: Context): void {
  const isFree = (child: Instance): boolean => child[STATE].owner === activity.attempt;
  const freed = moves.flatMap(({ disowned }) => disowned).filter(isFree);
  if (freed.length === 0) return;
  const replaced = ownedTree(freed.filter((child) => sharesOf(child) === 0));
  const shared = [...freed, ...[...replaced].flatMap(linksOf).flatMap(childrenOf)].filter(
    (each) => !replaced.has(each),
  );
  if (shared.length === 0) return;
  // A Proxy of a child is that child.
  const lost = new Set(moves.flatMap((each) => each.lost.map(identityOf)));
  const added = moves.flatMap(({ gained }) => gained).filter((child) => !lost.has(identityOf(child)));
  const inUse = [...reach(added)].filter(isInstance);
  const identities = new Set(inUse.map(identityOf));
  const copied = identitiesIn(shared.filter((child) => identities.has(identityOf(child))));
  // Only a rule can block a write. A copy of what leads back to the parent would be one more parent.
  const isDue = [...replaced].some((each) => infoOfInstance(each).watcher) && !copied.has(identityOf(parent));
  if (isDue) for (const change of orElse(() => copiesFor(replaced, copied), [])) put(change, context);
  for (const link of [parent, ...inUse].flatMap(linksOf)) {
    for (const child of childrenOf(link)) if (mayClaim(link, child)) takeOver(link, child, context);
  }
}

// The links from an instance up to the holders that must hear of its changes. An instance has links only while a
// holder's `rule` or deep observer reaches it.
import { infoOfInstance, isInstance, setGuard, valueOf } from "../instance/state";
import type { Field, Guard, Instance } from "../model";
import { STATE } from "../shared";
import { show, type IssuePath } from "../show";
import { entriesOf, isObject } from "../values";

/** An instance's place among holders and children. It is kept in the instance's guard. */
export interface TreeNode {
  readonly instance: Instance;
  readonly guard: Guard;
  readonly holders: Link[];
  /** The nodes that are linked to this one, by field. */
  children: Map<Field, TreeNode[]> | undefined;
  handle: Handle | undefined;
  inBatch: boolean;
}

/** One place where a holder has a child. Nothing in it keeps the holder or another child alive. */
export interface Link {
  readonly handle: Handle;
  readonly field: Field;
  /** The way from the field's value to the child, through lists and dicts. */
  readonly keys: IssuePath;
  /** The child's `holders`, and this link's position in them. */
  readonly list: Link[];
  index: number;
}

/** How children know their holder. */
interface Handle {
  readonly weak: WeakRef<TreeNode>;
  /** `deref` is slow, and keeps its result alive until the present job ends. So its result is kept that long. */
  strong: TreeNode | undefined;
  readonly links: Map<Field, Link[]>;
}

const dereferenced: Handle[] = [];

function forgetHolders(): void {
  for (const handle of dereferenced.splice(0)) handle.strong = undefined;
}

/** The holder, unless it has been collected. */
export function holderOf({ handle }: Link): TreeNode | undefined {
  if (handle.strong === undefined && (handle.strong = handle.weak.deref()) && dereferenced.push(handle) === 1) {
    void Promise.resolve().then(forgetHolders);
  }
  return handle.strong;
}

function removeLink({ list, index }: Link): void {
  const last = list.pop()!;
  if (index < list.length) (list[index] = last).index = index;
}

let collected: FinalizationRegistry<Handle> | undefined;

function makeHandle(node: TreeNode): Handle {
  const handle: Handle = { weak: new WeakRef(node), strong: undefined, links: new Map() };
  collected ??= new FinalizationRegistry(({ links }) => links.forEach((each) => each.forEach(removeLink)));
  collected.register(node, handle);
  return handle;
}

export const existingNode = (instance: Instance): TreeNode | undefined =>
  instance[STATE].guard?.node as TreeNode | undefined;

export function nodeOf(instance: Instance): TreeNode {
  const existing = existingNode(instance);
  if (existing) return existing;
  setGuard(instance, { node: {} });
  const guard = instance[STATE].guard!;
  const node: TreeNode = { instance, guard, holders: [], children: undefined, handle: undefined, inBatch: false };
  guard.node = node;
  return node;
}

/** Drops a node that has no further use, so that the instance's writes take the fastest path again. */
export function release(node: TreeNode): void {
  const inUse = node.holders.length > 0 || node.children?.size || node.inBatch || node.guard.observers?.deep;
  if (!inUse && node.guard.node === node) setGuard(node.instance, { node: undefined });
}

/** The instances in a value, through collections, each with the way to it. */
function instancesIn(root: unknown): [Instance, IssuePath][] {
  const found: [Instance, IssuePath][] = [];
  const reached = new Map<object, IssuePath>(isObject(root) ? [[root, []]] : []);
  for (const [value, keys] of reached) {
    if (isInstance(value)) found.push([value, keys]);
    for (const [key, item] of entriesOf(value)) {
      if (!isObject(item) || reached.has(item)) continue;
      reached.set(
        item,
        key === undefined ? keys : [...keys, typeof key === "number" || typeof key === "string" ? key : show(key)],
      );
    }
  }
  return found;
}

/** Whether anything must hear of the changes inside a field. */
function isWatched(instance: Instance, field: Field): boolean {
  const node = existingNode(instance);
  if (node && (node.holders.length > 0 || node.guard.observers?.deep)) return true;
  return infoOfInstance(instance).rules.some(({ check, fields }) => check && fields.includes(field));
}

/** Links what a field holds now in place of what it held. Returns the children that gained or lost their only link. */
function relinkField(instance: Instance, field: Field, wanted: boolean): TreeNode[] {
  const found = wanted && isWatched(instance, field) ? instancesIn(valueOf(instance, field)) : [];
  if (found.length === 0 && !existingNode(instance)?.children?.has(field)) return [];
  const node = nodeOf(instance);
  const handle = (node.handle ??= makeHandle(node));
  const children = (node.children ??= new Map<Field, TreeNode[]>());
  const [oldChildren = [], oldLinks = []] = [children.get(field), handle.links.get(field)];
  const newChildren = found.map(([child]) => nodeOf(child));
  const gained = newChildren.filter(({ holders }) => holders.length === 0);
  // The new links come first, so that a child that stays is never without one.
  const newLinks = newChildren.map(({ holders: list }, position) => {
    const link: Link = { handle, field, keys: found[position]![1], list, index: list.length };
    list.push(link);
    return link;
  });
  oldLinks.forEach(removeLink);
  handle.links.set(field, newLinks);
  if (newChildren.length > 0) children.set(field, newChildren);
  else children.delete(field);
  return [...gained, ...oldChildren.filter(({ holders }) => holders.length === 0)];
}

/** Brings the links of some fields up to date, and those further down. Without `wanted`, takes them away. */
export function relink(instance: Instance, fields = infoOfInstance(instance).fields, wanted = true): void {
  // A list of work rather than recursion, since assignments can make a chain of any length.
  const turned = fields.flatMap((field) => relinkField(instance, field, wanted));
  for (const { instance: child } of turned) {
    for (const field of infoOfInstance(child).fields)
      for (const each of relinkField(child, field, true)) turned.push(each);
  }
  const own = existingNode(instance);
  for (const node of own ? [own, ...turned] : turned) release(node);
}

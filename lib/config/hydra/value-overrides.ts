// Applies the overrides that change, add or delete a value of the composed tree.
import { isDeepStrictEqual } from "node:util";
import { oneLine } from "../../core/show";
import { SourceError, type Place } from "../../reading/tree";
import { plainDataOf } from "../references/plain-data";
import { WrongName } from "./choices";
import type { Composition } from "./composition";
import type { Override } from "./override-syntax";
import {
  childOfPart,
  emptyMap,
  indexIn,
  isContainer,
  isMissing,
  nodeOfPart,
  partOfNode,
  type ListPart,
  type MapPart,
  type Part,
} from "./parts";

type Container = MapPart | ListPart;

/** One override at work. */
class Edit {
  private readonly path: string[];
  private readonly place: Place;

  constructor(
    private readonly override: Override,
    private readonly composition: Composition,
    private readonly groups: () => Iterable<string>,
  ) {
    this.path = override.key.split(".");
    this.place = override.place;
  }

  apply(): void {
    const { prefix, key, value } = this.override;
    if (this.override.package !== undefined) {
      throw new WrongName(
        "choice",
        `${oneLine(key)} is no config group, so it takes no @package`,
        this.place,
        key,
        this.groups(),
      );
    }
    // Hydra's own node has keys that no file of the tree gives.
    const isHydra = this.path[0] === "hydra";
    const part = value && partOfNode(value, this.composition.count);
    if (prefix === "~") return isHydra && !this.current() ? undefined : this.delete(part);
    if (prefix === "+" && this.current() && !isContainer(part)) {
      throw new SourceError("duplicate", "this key exists already; write it without the +, or with ++", this.place);
    }
    this.set(part!, prefix !== "" || isHydra);
  }

  /** The value that the key has. To Hydra, null and `???` are none. */
  private current(): Part | undefined {
    const part = this.composition.select(this.path, () => {
      throw new SourceError("reference", "this key leads through a reference that cannot be followed", this.place);
    })?.part;
    return isMissing(part) || (part?.type === "scalar" && part.value === null) ? undefined : part;
  }

  private unknownKey(parent: Part | undefined, path: readonly string[], advice: string): SourceError {
    if (this.override.isSecret)
      return new SourceError("unknown_key", `the tree does not have this key${advice}`, this.place);
    if (parent?.type === "list") {
      const problem = `${oneLine(path.slice(0, -1).join("."))} is a list of ${parent.items.length}, and has no such index`;
      return new SourceError("unknown_key", problem, this.place);
    }
    const keys = parent?.type === "map" ? [...parent.children.keys()] : [];
    const names = path.length === 1 ? [...keys, ...this.groups()] : keys;
    const subject = `the key ${oneLine(path.join("."))}`;
    return new WrongName("unknown_key", `the tree does not have ${subject}${advice}`, this.place, path.at(-1)!, names);
  }

  private delete(expected: Part | undefined): void {
    const { composition, path, place } = this;
    const parent = composition.select(path.slice(0, -1))?.part;
    const key = path.at(-1)!;
    if (!isContainer(parent) || !childOfPart(parent, key)) throw this.unknownKey(parent, path, " to delete");
    const current = this.current();
    if (!current) throw new SourceError("unknown_key", "Hydra cannot delete a key that is null or ???", place);
    const [wanted, found] = [expected, current].map((part) => part && plainDataOf(nodeOfPart(part)));
    if (wanted !== undefined && wanted !== null && !isDeepStrictEqual(wanted, found)) {
      throw new SourceError("choice", "the key has another value, so it is not deleted", place);
    }
    if (parent.type === "list")
      throw new SourceError("syntax", "Hydra cannot delete an item; give the whole list", place);
    parent.children.delete(key);
  }

  private set(value: Part, mayAdd: boolean): void {
    const { composition, path, place } = this;
    const admit = (parent: Part | undefined, to: readonly string[]): void => {
      if (!mayAdd || parent?.type === "list") throw this.unknownKey(parent, to, " (a + in front adds it)");
    };
    let parent: Container = composition.root;
    for (const [depth, key] of path.entries()) {
      const here = path.slice(0, depth + 1);
      const earlier = childOfPart(parent, key);
      if (!earlier) admit(parent, here);
      if (depth === path.length - 1) {
        const merges = isContainer(earlier) && isContainer(value);
        return this.put(parent, key, merges ? composition.merged({ part: earlier, path }, value, admit) : value);
      }
      if (!isContainer(earlier)) admit(earlier, path.slice(0, depth + 2));
      const next: Container = isContainer(earlier) ? earlier : emptyMap(place);
      this.put(parent, key, next);
      parent = next;
    }
  }

  private put(parent: Container, key: string, part: Part): void {
    if (parent.type === "list") parent.items[indexIn(parent, key)!] = part;
    else if (parent.children.get(key)?.part !== part) parent.children.set(key, { place: this.place, part });
  }
}

/** Applies an override to a tree. `groups` are what a misspelt key may have been meant for. */
export const applyOverride = (override: Override, composition: Composition, groups: () => Iterable<string>): void =>
  new Edit(override, composition, groups).apply();

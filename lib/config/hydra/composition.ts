// The tree while it is composed. It changes in place, and merges as OmegaConf does.
import { oneLine } from "../../core/show";
import { guardDepth } from "../../reading/limits";
import { SourceError, type Place } from "../../reading/tree";
import { parseOmegaConf } from "../formats/omegaconf";
import { plainTextOf, type Placeholder, type Template, type ValueTerm } from "../formats/placeholder";
import { omegaConfPath } from "../references/paths";
import { nodeOfData } from "../references/plain-data";
import { childOfPart, emptyMap, isContainer, isMissing, partOfNode, type MapPart, type Part } from "./parts";

/** A part, and the keys that lead to it. */
export interface PartAt {
  part: Part;
  path: readonly string[];
}

/** The resolvers whose result may be a map or a list, which OmegaConf would merge into. */
const MAKES_CONTAINERS = /^\$\{\s*oc\.(?:create|dict\.\w+)\s*:/;

const isSelection = ({ name }: Placeholder): boolean => plainTextOf(name) === "oc.select";

/** Is told of a key that a merge is about to add, and may refuse it by throwing. */
type Admit = (parent: MapPart, path: readonly string[]) => void;

/** The tree so far. */
export class Composition {
  readonly root: MapPart;
  private readonly following = new Set<Part>();

  /** `count` is called for each value that is copied in. */
  constructor(
    place: Place,
    readonly count: (place: Place) => void,
  ) {
    this.root = emptyMap(place);
  }

  /** What stands at a path, through any references to keys. `onBroken` is told of one that leads nowhere. */
  select(path: readonly string[], onBroken?: () => void): PartAt | undefined {
    let found: PartAt | undefined = { part: this.root, path: [] };
    for (const key of path) {
      const part = childOfPart(found.part, key);
      found = part && this.follow({ part, path: [...found.path, key] });
      if (part && !found) onBroken?.();
      if (!found) break;
    }
    return found;
  }

  /** What a part refers to at this moment, if it is one reference to a key or an `oc.select`. Any other part stands for itself. */
  follow(from: PartAt): PartAt | undefined {
    const { part, path } = from;
    const [only, second] =
      part.type === "scalar" && part.text.startsWith("${") ? parseOmegaConf(part.text, part.place) : [];
    if (typeof only !== "object" || second || (only.call && !isSelection(only))) return from;
    if (this.following.has(part))
      throw new SourceError("reference", "this value refers to itself, directly or by way of others", part.place);
    guardDepth(this.following.add(part).size, part.place);
    this.count(part.place);
    try {
      const named = this.namedBy(only, path.slice(0, -1));
      // A reference to a map that it is in leads nowhere.
      return named?.path.every((key, index) => key === path[index]) ? undefined : named;
    } finally {
      this.following.delete(part);
    }
  }

  private namedBy(placeholder: Placeholder, holder: readonly string[]): PartAt | undefined {
    if (!placeholder.call) return this.atKey(placeholder.name, holder);
    const [key, fallback] = isSelection(placeholder) ? placeholder.call : [];
    if (key?.type !== "text") return undefined;
    const found = this.atKey(key.template, holder);
    return found && !isMissing(found.part) ? found : this.fallbackOf(fallback, holder);
  }

  /** The default of `oc.select`. */
  private fallbackOf(term: ValueTerm | undefined, holder: readonly string[]): PartAt | undefined {
    const [only, second] = term?.type === "text" && !term.quoted ? term.template : [];
    if (typeof only === "object" && !second) return this.namedBy(only, holder);
    // OmegaConf merges nothing into a list or a map that is written as an argument.
    const value =
      term?.type === "text" ? plainTextOf(term.template) : term?.type === "constant" ? term.value : term && "";
    return { part: partOfNode(nodeOfData(value ?? null, this.root.place)), path: [...holder, ""] };
  }

  private atKey(name: Template, holder: readonly string[]): PartAt | undefined {
    const pieces = name.map((piece) => {
      const part = typeof piece === "string" ? undefined : this.namedBy(piece, holder)?.part;
      return typeof piece === "string" ? piece : part?.type === "scalar" ? part.text : undefined;
    });
    const path = pieces.includes(undefined) ? undefined : omegaConfPath(pieces.join(""), holder);
    return path && this.select(path);
  }

  /** The copy says that its texts are borrowed, since they may be secrets where they came from. */
  private borrowedCopyOf(part: Part, depth: number): Part {
    guardDepth(depth, part.place);
    this.count(part.place);
    const copy = (child: Part): Part => this.borrowedCopyOf(child, depth + 1);
    if (part.type === "list") return { ...part, items: part.items.map(copy) };
    if (part.type !== "map") return part.type === "scalar" ? { ...part, borrowed: part.text } : part;
    return {
      ...part,
      children: new Map(Array.from(part.children, ([key, child]) => [key, { ...child, part: copy(child.part) }])),
    };
  }

  /** Merges a map into the map at a path. */
  mergeMaps(into: MapPart, from: MapPart, path: readonly string[], admit?: Admit): void {
    guardDepth(path.length, from.place);
    for (const [key, child] of from.children) {
      const earlier = into.children.get(key);
      if (!earlier) admit?.(into, [...path, key]);
      const part = earlier ? this.merged({ part: earlier.part, path: [...path, key] }, child.part, admit) : child.part;
      into.children.set(key, earlier && part === earlier.part ? earlier : { place: child.place, part });
    }
  }

  /** What is left when a later part is laid over an earlier one. `???` changes nothing, and a list is replaced whole. */
  merged(earlier: PartAt, later: Part, admit?: Admit): Part {
    if (!isContainer(later) && !isMissing(later)) return later;
    const { path } = earlier;
    const named = this.follow(earlier)?.part;
    // A reference to a map or a list becomes a copy of it.
    const base = isContainer(named) && named !== earlier.part ? this.borrowedCopyOf(named, 0) : earlier.part;
    if (!isContainer(later)) return base;
    const key = oneLine(path.join("."));
    if (later.type === "map" && base.type === "scalar" && MAKES_CONTAINERS.test(base.text)) {
      throw new SourceError("reference", `a map cannot be merged into ${key}, which a resolver computes`, later.place);
    }
    if (!isContainer(base)) return later;
    if (base.type !== later.type) {
      throw new SourceError(
        "type",
        `a ${later.type} cannot be merged into ${key}, which is a ${base.type}`,
        later.place,
      );
    }
    if (base.type !== "map" || later.type !== "map") return later;
    this.mergeMaps(base, later, path, admit);
    return base;
  }
}

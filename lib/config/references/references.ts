// Resolves `${…}` for one load. A reference is worked out when a field reads it, by which time all sources are merged.
import { holdsSecret } from "../../core/check/structure";
import type { ClassInfo } from "../../core/model";
import { oneLine } from "../../core/show";
import { isGiven } from "../../reading/given";
import { guardDepth } from "../../reading/limits";
import {
  deferred,
  peek,
  placeIn,
  SourceError,
  textScalar,
  type MapNode,
  type Node,
  type Place,
  type Scalar,
  type Settled,
} from "../../reading/tree";
import { parseOmegaConf } from "../formats/omegaconf";
import { plainTextOf, type Placeholder, type Template, type ValueTerm } from "../formats/placeholder";
import { parseTemplate } from "../formats/template";
import { constantOf, nodeOfTerm } from "../formats/terms";
import { omegaConfValue } from "../formats/yaml-value";
import type { Plan } from "../plan";
import { interpolationBudget, MAX_ALIASED_VALUES } from "../source-limits";
import { copyOf, type Copier } from "./copy";
import { contentOf, rootTarget, type Target } from "./lookup";
import { marksFrom, withMarks } from "./marks";
import { isUpperCase, nearestKeyTo, targetInTree, targetNamed, type Roots, type Scope } from "./paths";
import { pythonText } from "./python-text";
import { asDefaultOfVariable, resolverNamed, type Caller } from "./resolvers";

/** A scope, with the place of the value that is being worked out. Each deferred value has one of its own. */
type Site = Scope & { place: Place };

/** A variable in INI, as coverage.py and luigi write it. A dash may be part of a key, so this is tried last. */
const INI_VARIABLE = /^([A-Z_][A-Z\d_]*)(?:(:?-)([^]*))?$/;

const UNKNOWN_RESOLVER = "uses the resolver %, which is unknown; add it to { resolvers }";

/** Throws. A "%" in the problem stands for `name`, which is shown only where it cannot be a secret. */
function fail({ place }: Site, problem: string, name = ""): never {
  const detail = problem.replace("%", () => oneLine(name, 100));
  throw new SourceError("reference", problem.replace("%", "a name"), place, detail);
}

/** What `read` gives, or `otherwise` if it meets a `???` of a Hydra tree. */
function unlessMissing<T>(read: () => T, otherwise: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof SourceError && error.code === "required") return otherwise();
    throw error;
  }
}

/** The references of all files of one load. */
export class References {
  /** The whole of each file, with what is outside its sections, weakest first. */
  readonly documents: Node[] = [];
  private knownRoots: Roots | undefined;
  private readonly unfinished = new Set<Site>();
  /** For each value of a Hydra tree that is one reference to a key, the search for that key. */
  private readonly links = new Map<Node, () => Target | undefined>();
  private readonly spend = interpolationBudget();
  private depth = 0;
  private copied = 0;

  /** `layers` is read at the first reference, so it may still be filled after this. */
  constructor(
    private readonly classInfo: ClassInfo | undefined,
    private readonly plan: Plan,
    private readonly layers: readonly MapNode[],
    readonly variable: (name: string) => string | undefined,
  ) {}

  private get roots(): Roots {
    return (this.knownRoots ??= {
      merged: rootTarget(this.layers, this.classInfo, this.plan.ignoreUnknown),
      written: rootTarget(this.documents),
      follow: ({ nodes }) => this.links.get(nodes.at(-1)!)?.(),
    });
  }

  /** A file's tree with each text that has a reference, or is `???`, deferred, and with OmegaConf's types. */
  defer(node: Node, scope: Scope, key?: string): Node {
    if (node.type === "scalar") {
      const { text, place } = node;
      if (text === "???" && scope.hydra) return this.mandatory({ ...scope, place }, key!);
      if (text === "???" && scope.syntax === "omegaconf") return deferred(place, () => undefined);
      const hasReference = text.includes("${") || (scope.syntax === "extended" && text.includes("$$"));
      if (hasReference) return this.reference(node, { ...scope, place });
      return node.typed === "guessed" ? { ...node, value: omegaConfValue(node) } : node;
    }
    if (node.type !== "list" && node.type !== "map") return node;
    const inner = key === undefined ? scope : { ...scope, holder: [...scope.holder, key] };
    guardDepth(inner.holder.length, node.place);
    if (node.type === "map") {
      return {
        ...node,
        entries: node.entries.map((entry) => ({ ...entry, node: this.defer(entry.node, inner, entry.key) })),
      };
    }
    return { ...node, items: node.items.map((item, index) => this.defer(item, inner, `${index}`)) };
  }

  /** Whether a name would be found, were it a reference. */
  finds(name: string, scope: Scope): boolean {
    try {
      return targetNamed(name, scope, this.roots) !== undefined;
    } catch (error) {
      if (error instanceof SourceError) return false;
      throw error;
    }
  }

  /** Hydra's `???` is an error, unless a stronger source gives the value, or a part of it. */
  private mandatory(site: Site, key: string): Node {
    const isFilled = (): boolean => {
      const { nodes = [], descriptor } = targetInTree([...site.holder, key], site, this.roots) ?? {};
      const stronger = nodes.slice(nodes.indexOf(self) + 1 || nodes.length).map(peek);
      return stronger.some((node) => node && (node.type === "deferred" || isGiven(node, descriptor)));
    };
    const self: Node = deferred(site.place, () => {
      if (this.layers.length > 1 && !this.unfinished.has(site) && this.once(site, isFilled)) return undefined;
      throw new SourceError("required", "is ???, and nothing gives it a value", site.place);
    });
    return self;
  }

  private reference({ text, place, style }: Scalar, site: Site): Node {
    const { resolvers } = this.plan;
    // The lenient grammar reads `oc.env` itself.
    const isResolver = (name: string): boolean =>
      site.syntax === "omegaconf" &&
      (name !== "oc.env" || resolvers.has(name)) &&
      !!resolverNamed(name, resolvers, site);
    const strict = site.hydra && parseOmegaConf(text, place);
    const node = deferred(place, () =>
      this.once(site, () => this.evaluate(strict ?? parseTemplate(text, site.syntax, place, isResolver), site, style)),
    );
    const [only, second] = strict ?? [];
    if (typeof only !== "object" || second || only.call) return node;
    this.links.set(node, () => {
      // A link that leads back to itself is no link.
      this.links.delete(node);
      const name = textInTemplate(this.evaluate(only.name, site, "plain"), site);
      const named = this.deeper(place, () => targetNamed(name, site, this.roots));
      const target = named && this.deeper(place, () => this.roots.follow(named) ?? named);
      if (target?.nodes.at(-1) === node) return undefined;
      this.links.set(node, () => target);
      return target;
    });
    return node;
  }

  /** Works out a value, which must not be needed for that. */
  private once<T>(site: Site, make: () => T): T {
    if (this.unfinished.has(site)) fail(site, "refers to itself, directly or by way of others");
    this.unfinished.add(site);
    try {
      return this.deeper(site.place, make);
    } finally {
      this.unfinished.delete(site);
    }
  }

  private deeper<T>(place: Place, make: () => T): T {
    guardDepth(this.depth + 1, place);
    this.depth++;
    try {
      return make();
    } finally {
      this.depth--;
    }
  }

  /** A reference that is the whole of a template keeps its type. Among other text, it is text. */
  private evaluate(template: Template, site: Site, style: Scalar["style"]): Settled {
    const pieces = template.map((piece) => (typeof piece === "string" ? piece : this.replace(piece, site)));
    const [first] = pieces;
    if (pieces.length === 1 && typeof first === "object") return first;
    const brought = pieces.filter((piece) => typeof piece === "object");
    const text = pieces.map((piece) => (typeof piece === "string" ? piece : textInTemplate(piece, site))).join("");
    if (brought.length === 0) return textScalar(text, site.place, style);
    return {
      ...textScalar(text, site.place, site.syntax === "omegaconf" ? "string" : style),
      ...marksFrom(brought),
      borrowed: text,
      // A path that starts with another path is relative to whatever that one is.
      base: typeof first === "object" && first.type === "scalar" ? first.base : undefined,
    };
  }

  private replace(placeholder: Placeholder, site: Site): Settled {
    const named = this.deeper(site.place, () => this.evaluate(placeholder.name, site, "plain"));
    const value = this.valueNamed(textInTemplate(named, site).trim(), placeholder, site);
    if (named.borrowed === undefined) return value;
    // A name that is built of other values may carry them into the result, as the default of an INI variable does.
    return { ...value, borrowed: named.borrowed + (value.borrowed ?? ""), secret: value.secret || named.secret };
  }

  private valueNamed(name: string, placeholder: Placeholder, site: Site): Settled {
    // A name that was built from a secret is not to be quoted.
    const shown = plainTextOf(placeholder.name) === undefined ? placeholder.written : name;
    const { operator, call } = placeholder;
    if (call) return this.call(name, shown, call, site);
    if (operator === "env") return this.readVariable(name, shown, placeholder, site);
    const mayBeVariable = site.syntax === "omegaconf" && !site.hydra && isUpperCase(name);
    if (operator && !mayBeVariable) fail(site, UNKNOWN_RESOLVER, shown);
    const target = unlessMissing(
      () => targetNamed(name, site, this.roots),
      () => fail(site, "refers to %, which is inside a value that is ???", shown),
    );
    // In `PORT: ${PORT:-80}` the name is the variable's.
    const isItself = target?.nodes.some(({ place }) => place === site.place);
    if (mayBeVariable && (!target || isItself)) return this.readVariable(name, shown, placeholder, site);
    if (!target) {
      const [, variable, dash, fallback] = (site.syntax === "extended" && INI_VARIABLE.exec(name)) || [];
      if (!variable) {
        const near = shown === name ? nearestKeyTo(name, site, this.roots) : undefined;
        fail(site, `refers to %, which does not exist${near ? `; did you mean ${oneLine(near)}?` : ""}`, shown);
      }
      const parts = dash ? { operator: dash, argument: [fallback!] } : {};
      return this.readVariable(variable, shown === name ? variable : shown, { ...placeholder, ...parts }, site);
    }
    const copy = this.copy(target, shown, site);
    return (
      copy ??
      fail(site, `refers to %, which ${target.computed ? "has only a computed default" : "is not given"}`, shown)
    );
  }

  private copy(target: Target, shown: string, site: Site): Settled | undefined {
    return unlessMissing(
      () => copyOf(target, this.copierFor(site.place)),
      () => fail(site, "refers to %, where ??? stands for a value that nothing gives", shown),
    );
  }

  private call(name: string, shown: string, terms: readonly ValueTerm[], site: Site): Settled {
    const { place } = site;
    const resolver = resolverNamed(name, this.plan.resolvers, site) ?? fail(site, UNKNOWN_RESOLVER, shown);
    const evaluate = (term: ValueTerm): Settled =>
      nodeOfTerm(term, place, ({ template, quoted }) => {
        const node = this.deeper(place, () => this.evaluate(template, site, "string"));
        return quoted ? { ...textScalar(textInTemplate(node, site), place, "string"), ...marksFrom([node]) } : node;
      });
    const given = terms.map(evaluate);
    const marks = marksFrom(given);
    const isOpen = !marks.secret && !marks.borrowed;
    const selectFrom = (find: () => Target | undefined, key: string): Settled | undefined => {
      const found = (target = find()): Target | undefined => (target && contentOf(target) ? target : undefined);
      const target = unlessMissing(found, () => undefined);
      return target && this.copy(target, isOpen ? key : "a key", site);
    };
    const caller: Caller = {
      place,
      plan: this.plan,
      mayQuote: !marks.secret && (isOpen || !this.classInfo || !holdsSecret(this.classInfo.self)),
      select: (key) => selectFrom(() => targetNamed(key, site, this.roots), key),
      selectInHydra: (key) =>
        selectFrom(() => targetNamed(`hydra.${key}`, { ...site, holder: ["hydra"] }, this.roots), key),
      variable: (variable) => this.variableAt(variable, isOpen ? variable : "a variable", place),
      evaluate,
      fail: (problem, named) => fail(site, caller.mayQuote ? problem : problem.replace("%", "a name"), named),
    };
    return withMarks(resolver(given, caller), marks, this.copierFor(place));
  }

  private variableAt(name: string, shown: string, place: Place): Scalar | undefined {
    const text = this.variable(name);
    if (text === undefined) return undefined;
    const origin = { name: shown, rank: place.origin.rank };
    const scalar = textScalar(this.spend(text, place), place);
    return { ...scalar, variable: true, borrowed: text, via: [placeIn(origin)], base: origin };
  }

  private copierFor(place: Place): Copier {
    let isFirst = true;
    const count = <T>(text: string, make: () => T): T => {
      this.spend(text, place);
      if (!isFirst && ++this.copied > MAX_ALIASED_VALUES) {
        throw new SourceError("limit", "references expand to more than 100,000 values", place);
      }
      isFirst = false;
      return this.deeper(place, make);
    };
    return { place, count };
  }

  private readVariable(name: string, shown: string, placeholder: Placeholder, site: Site): Settled {
    const { operator, argument, quoted } = placeholder;
    const { place } = site;
    const scalar = this.variableAt(name, shown, place);
    if (scalar && (scalar.text || (operator !== ":-" && operator !== ":?"))) return scalar;
    if (!argument || operator === ":?") fail(site, "needs the variable %, which is not set", shown);
    const text = (!quoted && plainTextOf(argument)) || "";
    const value = constantOf(text);
    if (value === null) return { ...textScalar("null", place), value };
    if (value !== undefined && operator === "env")
      return asDefaultOfVariable({ ...textScalar(text, place), value, typed: "stated" });
    return this.deeper(place, () => this.evaluate(argument, site, quoted ? "quoted" : "plain"));
  }
}

/** A value as part of a longer text. configparser knows only text, whereas OmegaConf has read the value by then. */
const textInTemplate = (node: Settled, { syntax }: Site): string =>
  node.type === "scalar" && syntax === "extended" ? node.text : pythonText(node);

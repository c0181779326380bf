// The functions that `${name:arguments}` calls: OmegaConf's, Hydra's and the application's.
import { resolve } from "node:path";
import { isMisuse, synchronous } from "../../core/errors";
import { oneLine } from "../../core/show";
import { isObject } from "../../core/values";
import { SourceError, textScalar, type MapNode, type Place, type Settled } from "../../reading/tree";
import { parseTerm } from "../formats/omegaconf";
import type { ValueTerm } from "../formats/placeholder";
import type { Resolver } from "../load-options";
import type { Plan } from "../plan";
import { marksFrom } from "./marks";
import type { Scope } from "./paths";
import { nodeOfData, plainDataOf } from "./plain-data";
import { pythonText } from "./python-text";
import { strftime } from "./strftime";

/** What a resolver may ask of the reference that calls it. */
export interface Caller {
  place: Place;
  plan: Plan;
  /** No argument may hold a secret. */
  mayQuote: boolean;
  /** The value of a key, unless it does not exist or is `???`. */
  select(key: string): Settled | undefined;
  /** The same for a key of the `hydra` node. */
  selectInHydra(key: string): Settled | undefined;
  variable(name: string): Settled | undefined;
  evaluate(term: ValueTerm): Settled;
  /** Throws. A "%" in the problem stands for `name`, which is shown only where it cannot be a secret. */
  fail(problem: string, name?: string): never;
}

/** A resolver that works on nodes, so that a value keeps its place and its secrecy. */
type NodeResolver = (given: readonly Settled[], caller: Caller) => Settled;

const isNullScalar = (node: Settled): boolean => node.type === "scalar" && node.value === null;

/** The first argument, which must be a string, of a resolver that takes `most` arguments. */
function stringAmong(given: readonly Settled[], most: 1 | 2, caller: Caller): string {
  const [first] = given;
  if (first?.type === "scalar" && typeof first.value === "string" && given.length <= most) return first.value;
  return caller.fail(`calls a resolver that takes a string${most === 1 ? "" : " and a default"}, and nothing else`);
}

function mapNamedBy(given: readonly Settled[], caller: Caller): MapNode {
  const key = stringAmong(given, 1, caller);
  const node = caller.select(key);
  return node?.type === "map" ? node : caller.fail("refers to %, which is no map", key);
}

/** The default of `oc.env`, which OmegaConf makes a string. A field that has a type reads it as it was written. */
export function asDefaultOfVariable(node: Settled): Settled {
  if (isNullScalar(node) || (node.type === "scalar" && typeof node.value === "string")) return node;
  const value = pythonText(node);
  return { ...textScalar(node.type === "scalar" ? node.text : value, node.place), value, ...marksFrom([node]) };
}

/** The resolvers of OmegaConf. */
const OMEGACONF_RESOLVERS: Readonly<Record<string, NodeResolver>> = {
  "oc.env"(given, caller) {
    const name = stringAmong(given, 2, caller);
    const node = caller.variable(name) ?? (given[1] && asDefaultOfVariable(given[1]));
    return node ?? caller.fail("needs the variable %, which is not set", name);
  },
  "oc.select": (given, caller) =>
    caller.select(stringAmong(given, 2, caller)) ?? given[1] ?? nodeOfData(null, caller.place),
  "oc.decode"(given, caller) {
    if (given.length === 1 && isNullScalar(given[0]!)) return given[0]!;
    const term = parseTerm(stringAmong(given, 1, caller), caller.place);
    return term ? caller.evaluate(term) : caller.fail("gives oc.decode a text that is no value");
  },
  "oc.dict.keys"(given, caller) {
    const { entries, place, secret, via } = mapNamedBy(given, caller);
    return {
      type: "list",
      place,
      secret,
      via,
      items: entries.map(({ key }) => ({ ...textScalar(key, place, "string"), secret })),
    };
  },
  "oc.dict.values"(given, caller) {
    const { entries, place, secret, via } = mapNamedBy(given, caller);
    return { type: "list", place, secret, via, items: entries.map(({ node }) => node) };
  },
};

/** The resolvers of a Hydra tree. */
const HYDRA_RESOLVERS: Readonly<Record<string, NodeResolver>> = {
  ...OMEGACONF_RESOLVERS,
  now(given, caller) {
    const refuse = (code: string): never => caller.fail("gives now the code %, which is not supported", code);
    return nodeOfData(strftime(stringAmong(given, 1, caller), new Date(caller.plan.startedAt), refuse), caller.place);
  },
  hydra(given, caller) {
    const key = stringAmong(given, 1, caller);
    const run = key === "runtime.output_dir" ? caller.selectInHydra("run.dir") : undefined;
    if (run?.type === "scalar")
      return {
        ...textScalar(resolve(caller.plan.workingDirectory, run.text), caller.place, "string"),
        ...marksFrom([run]),
      };
    const problem =
      "refers to % of the hydra node, which only a run of Hydra has; supply it by { resolvers: { hydra } }";
    return caller.selectInHydra(key) ?? caller.fail(problem, key);
  },
};

/** A resolver of the application. What it throws may show an argument. */
function applicationResolver(name: string, resolver: Resolver): NodeResolver {
  return (given, caller) => {
    const values = given.map((node) => plainDataOf(node));
    let result: unknown;
    try {
      result = synchronous(resolver(...values), `The resolver ${name}`);
    } catch (error) {
      if (isMisuse(error)) throw error;
      const cause = oneLine(isObject(error) && "message" in error ? String(error.message) : String(error));
      const problem = `calls the resolver ${name}, which threw`;
      throw new SourceError("threw", problem, caller.place, caller.mayQuote ? `${problem} (${cause})` : undefined);
    }
    if (result === undefined) caller.fail("calls the resolver %, which returned nothing", name);
    return nodeOfData(result, caller.place);
  };
}

/** The resolver of a name. The application's come first. */
export function resolverNamed(
  name: string,
  own: ReadonlyMap<string, Resolver>,
  scope: Scope,
): NodeResolver | undefined {
  const resolver = own.get(name);
  if (resolver) return applicationResolver(name, resolver);
  const builtIn = scope.hydra ? HYDRA_RESOLVERS : OMEGACONF_RESOLVERS;
  return Object.hasOwn(builtIn, name) ? builtIn[name] : undefined;
}

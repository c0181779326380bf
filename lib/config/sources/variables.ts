// Variables, from the environment or a .env file: which of them are meant for this program, and for which field.
import { oneLine } from "../../core/show";
import { MAX_VALUES } from "../../reading/limits";
import { destinationOf, leadsToField } from "../../reading/names/field-names";
import { placeIn, SourceError, textScalar, type Entry, type Scalar } from "../../reading/tree";
import { isField, ownNamesOf, variableName } from "../spellings";
import { expandHome, systemPath } from "../paths";
import type { Loading } from "./loading";
import { readSecretFile, secretOrigin } from "./secret-file";

/** Under "environment" a variable needs the prefix. In a .env among `files` it may lack it, and none is another's. */
export type VariableRole = "environment" | "file";

/** The variables of the environment, each as a source of its own name. */
export function readEnvironment(rank: number, { classInfo, plan, environment }: Loading): Entry[] {
  const { variables } = ownNamesOf(classInfo);
  if (!plan.environment && variables.size === 0) return [];
  const maxValues = plan.maxValues ?? MAX_VALUES;
  const isWanted = (name: string): boolean =>
    variables.has(name) ||
    variables.has(name.replace(/_FILE$/, "")) ||
    (!!plan.environment && hasPrefix(name, plan.prefix));
  return Object.keys(environment).flatMap((key): Entry[] => {
    const text = isWanted(key.toUpperCase()) ? environment[key] : undefined;
    if (text === undefined) return [];
    const place = placeIn({ name: key, rank, kind: "variable", maxValues });
    return [{ key, place, form: "variable", node: { ...textScalar(String(text), place), variable: true } }];
  });
}

const hasPrefix = (key: string, prefix: string): boolean =>
  key.slice(0, prefix.length).toUpperCase() === prefix.toUpperCase();

/**
 * The names that `.env()` gives yield to those under the prefix, aliases too. Without a prefix they come first, since a
 * field's own name may then be anybody's variable.
 */
const [AFTER_OTHER_NAMES, BEFORE_OTHER_NAMES] = [1000, -1000];

/** A variable under the key by which the class knows it, or `undefined` if it is meant for another program. */
export function addressed(entry: Entry, role: VariableRole, { classInfo, plan }: Loading): Entry | undefined {
  const { prefix, environment } = plan;
  const own = ownNamesOf(classInfo).variables.get(entry.key.toUpperCase());
  if (own) {
    const deference = (entry.deference ?? 0) + (prefix ? AFTER_OTHER_NAMES : BEFORE_OTHER_NAMES) + own.index;
    return { ...entry, key: own.path.join("."), deference, namedBy: own.namedBy };
  }
  const key = hasPrefix(entry.key, prefix) ? entry.key.slice(prefix.length) : undefined;
  if (role === "file") return { ...entry, key: key ?? entry.key, prefersFlat: !environment };
  // Without a prefix nobody can tell whose a variable is, so none is unknown.
  return key === undefined || !environment ? undefined : { ...entry, key, lenient: !prefix || entry.lenient };
}

const SERVICE_LINK = /^(.*_)(?:SERVICE_(?:HOST|PORT(?:_\w+)?)|PORT_\d+_(?:TCP|UDP|SCTP)(?:_(?:PROTO|PORT|ADDR))?)$/;

const INJECTED =
  "Kubernetes sets such a variable for a service of this name; choose another envPrefix, or set enableServiceLinks: false";

/** Kubernetes gives each container variables for every service, which may be named like the prefix. */
function passingOverServices(entry: Entry, names: ReadonlySet<string>): Entry {
  const { key, node } = entry;
  if (node.type !== "scalar") return entry;
  const isAddress = key.endsWith("_PORT") && /^(?:tcp|udp|sctp):\/\/\S+:\d+$/.test(node.text);
  const service = isAddress ? key.slice(0, -"PORT".length) : SERVICE_LINK.exec(key)?.[1];
  if (service === undefined) return entry;
  const isCertain = names.has(`${service}SERVICE_HOST`) && names.has(`${service}SERVICE_PORT`);
  const lenient = isCertain || isAddress || "unlike";
  if (!isAddress) return { ...entry, lenient };
  const marks = isCertain ? { doubt: `is an address like tcp://…; ${INJECTED}` } : { hint: INJECTED };
  return { ...entry, lenient, node: { ...node, ...marks } };
}

/** Without a prefix, `HOSTNAME` matches `hostName`, although it is far likelier to be the system's variable. */
function doubtingRunTogether(entry: Entry, { classInfo, plan }: Loading): Entry {
  const { key, node, place, namedBy } = entry;
  if (plan.prefix || namedBy || place.origin.kind !== "variable" || node.type !== "scalar") return entry;
  const path = /^[A-Z\d]+$/.test(key) ? destinationOf(classInfo, key, "variable")?.path : undefined;
  const usual = path && isField(classInfo, path) && path[0] !== key ? variableName(classInfo, path, "") : key;
  if (usual === key || usual.replaceAll("_", "") !== key) return entry;
  const cure = `keep other programs' variables out with { envPrefix }, or accept this one with .env("${key}")`;
  return { ...entry, node: { ...node, doubt: `is read from ${key}, although its variable is ${usual}; ${cure}` } };
}

/** The entries that a class is to see of one source's variables. */
export function claimVariables(variables: Entry[], role: VariableRole, loading: Loading): Entry[] {
  const isSet = ({ node }: Entry): boolean => node.type !== "scalar" || node.text !== "";
  const given = loading.plan.ignoreEmptyEnv ? variables.filter(isSet) : variables;
  const names = new Set(given.map(({ key }) => key));
  let filled: Set<string> | undefined;
  return given.flatMap((written) => {
    const upperCase = written.key.toUpperCase();
    // `HTTP_PROXY` wins over `http_proxy`.
    const ranked = upperCase !== written.key && names.has(upperCase) ? { ...written, deference: 0.5 } : written;
    if (upperCase.endsWith("_FILE")) {
      const named = fieldWithFile(ranked, role, loading);
      filled ??= new Set(given.filter(isSet).map(({ key }) => key.toUpperCase()));
      const isBoth = filled.has(upperCase.slice(0, -"_FILE".length));
      if (named) return (isSet(written) && loading.attempt(() => readNamedFile(named, written, isBoth, loading))) || [];
    }
    const entry = addressed(passingOverServices(ranked, names), role, loading);
    return entry ? doubtingRunTogether(entry, loading) : [];
  });
}

/** For `NAME_FILE`, the entry of `NAME`, if that is a field and the whole name is none. */
function fieldWithFile(entry: Entry, role: VariableRole, loading: Loading): Entry | undefined {
  const { classInfo, plan } = loading;
  const whole = addressed(entry, role, loading);
  if (whole && leadsToField(classInfo, whole.key, "variable")) return undefined;
  const named = addressed({ ...entry, key: entry.key.slice(0, -"_FILE".length) }, role, loading);
  const destination = named && destinationOf(classInfo, named.key, "variable");
  if (!destination) return undefined;
  if (destination.secret || plan.secretsDirs.length > 0) return named;
  // Where other programs' variables are passed over, `LOG_FILE` is more likely one of those than the file that holds `log`.
  if (named.lenient) return undefined;
  if (!plan.ignoreUnknown || named.namedBy) return named;
  const rule = `is not read from ${oneLine(entry.key)}, which is ignored as unknown; it is with .secret() or { secretsDir }`;
  loading.warnings.push({ path: destination.path, code: "ambiguous", rule, place: entry.place });
  return undefined;
}

function readNamedFile(named: Entry, { key, node, place }: Entry, isBoth: boolean, loading: Loading): Entry {
  const name = oneLine(key);
  if (isBoth)
    throw new SourceError("duplicate", `both ${name.slice(0, -"_FILE".length)} and ${name} are set; keep one`, place);
  const written = (node as Scalar).text;
  const path = systemPath(place.origin.directory ?? loading.plan.workingDirectory, expandHome(written));
  const origin = secretOrigin(key, place.origin.rank, loading);
  try {
    return { ...named, node: readSecretFile(path, origin, loading) };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    // What does not look like a path may be the secret itself, put there by mistake.
    const which = /^(?:\.{0,2}|~)\//.test(written) ? ` (${oneLine(written, 1000)})` : "";
    throw new SourceError(error.code, error.message + which, placeIn(origin));
  }
}

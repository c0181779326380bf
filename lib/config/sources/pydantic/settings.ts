// The option `pydanticSettings`: secrets, .env files and the environment as BaseSettings reads them.
import { join } from "node:path";
import { misuse } from "../../../core/errors";
import type { ClassInfo, Field } from "../../../core/model";
import { snakeCase } from "../../../core/spelling";
import { MAX_VALUES } from "../../../reading/limits";
import { route } from "../../../reading/names/field-names";
import { DEFAULT_PLACE } from "../../../reading/notes";
import { placeIn, textScalar, type Entry, type MapNode, type Node, type Scalar } from "../../../reading/tree";
import { classesOf } from "../../../reading/unions/alternatives";
import { dotenvValues } from "../../formats/dotenv";
import { expandHome, leadsToDirectory, systemPath } from "../../paths";
import type { Plan } from "../../plan";
import { openGiven, originOf } from "../files/open";
import type { Loading } from "../loading";
import { readSecretFile, secretOrigin } from "../secret-file";
import { secretNamesIn } from "../secrets-dir";
import { decoded, foldCase, foldedNamesOf, givenBy, valueAmong, type Variables } from "./fields";
import { pythonNameOf } from "./names";
import { asUnknown, exactNode, isComplex } from "./values";

/** No word of such a text means null, and an empty one is a value. */
const asString = ({ text, place, borrowed, secret }: Scalar): Scalar => ({
  ...textScalar(text, place, "string"),
  borrowed,
  secret,
});

/** One settings class with its options. */
class SettingsClass {
  constructor(
    private readonly classInfo: ClassInfo,
    private readonly plan: Plan,
    private readonly loading: Loading,
  ) {}

  /** Its layers, weakest first, with those of some `files` in their place among them. */
  layers(files: readonly MapNode[]): MapNode[] {
    const nested = [...this.plan.pydantic!.nested].map(([name, plan]) => this.nestedLayers(name, plan));
    const sources = [() => this.secrets(), () => this.dotenv(), () => this.entriesAmong(this.environment())];
    const own = sources.flatMap((read) => layerOf(this.loading.attempt(read) ?? []));
    const isGiven = (field: Field): boolean =>
      [...files, ...own].some(({ entries }) =>
        entries.some(({ key, form }) => route(this.classInfo, key, form)?.field === field),
      );
    // Python builds a nested class, which then reads its own sources, only from a map or as a default.
    const isBuilt = (field: Field): boolean => {
      const { factory, initial } = field.descriptor.modifiers;
      return !!factory || !!initial?.() || isGiven(field);
    };
    const defaults = this.classInfo.fields.filter((field) => this.plan.pydantic!.partialUpdate && isGiven(field));
    return [
      ...layerOf(defaults.flatMap(defaultEntryOf)),
      ...nested.flatMap(({ field, layers }) => (isBuilt(field) ? layers : [])),
      ...files,
      ...own,
    ];
  }

  private nestedLayers(name: string, plan: Plan): { field: Field; layers: MapNode[] } {
    const field = this.classInfo.byName.get(name);
    const [inner, other] = classesOf(field?.descriptor);
    if (!field || !inner || other)
      throw misuse(`pydanticSettings.nested names ${name}, which is no Nested field of ${this.classInfo.name}`);
    const layers = new SettingsClass(inner, plan, this.loading).layers([]);
    return { field, layers: layers.flatMap((layer) => layerOf([fieldEntry(field, layer)])) };
  }

  private entriesAmong(variables: Variables): Entry[] {
    return this.classInfo.fields.flatMap((field) => {
      const node = this.loading.attempt(() => valueAmong(variables, field, this.plan));
      return node ? fieldEntry(field, node) : [];
    });
  }

  private environment(): Variables {
    const { plan } = this;
    const origin = {
      rank: this.loading.nextRank(),
      kind: "variable" as const,
      maxValues: plan.maxValues ?? MAX_VALUES,
    };
    const variables = new Map<string, Scalar>();
    for (const [name, text] of Object.entries(plan.environment!)) {
      if (text === undefined || (text === "" && plan.ignoreEmptyEnv)) continue;
      variables.set(foldCase(name, plan), textScalar(String(text), placeIn({ ...origin, name }), "string"));
    }
    return variables;
  }

  private dotenv(): Entry[] {
    const { plan, loading } = this;
    const lines = new Map<string, Entry & { node: Scalar }>();
    for (const file of plan.envFiles) {
      // A folder of that name is usually a virtual environment.
      if (file.optional && leadsToDirectory(systemPath(plan.workingDirectory, expandHome(file.name)))) continue;
      const opened = loading.attempt(() => openGiven(file, loading));
      if (!opened) continue;
      const origin = originOf({ ...opened, dialect: { relativeTo: "cwd" } }, loading);
      for (const line of dotenvValues(origin, plan.environment!, loading.warnings)) {
        const name = foldCase(line.key, plan);
        if (line.node.valueless) lines.delete(name);
        else if (line.node.text !== "" || !plan.ignoreEmptyEnv) lines.set(name, { ...line, node: asString(line.node) });
      }
    }
    const entries = this.entriesAmong(new Map(Array.from(lines, ([name, { node }]) => [name, node])));
    const extras = [...lines].filter(([name, { node }]) => node.text !== "" && !this.isVariable(name));
    if (!plan.ignoreUnknown) return [...entries, ...extras.map(([, line]) => asUnknown(line))];
    // Where extras are allowed they lose the prefix, and what is left may be an alias.
    const prefix = foldCase(plan.prefix, plan);
    const byRest = new Map(
      extras.map(([name, { node }]) => [name.startsWith(prefix) ? name.slice(prefix.length) : name, node]),
    );
    return this.classInfo.fields.flatMap((field) => {
      const given = entries.find(({ key }) => key === field.name);
      const aliases = field.descriptor.modifiers.variables?.slice(0, given ? 1 : undefined) ?? [];
      const [node] = aliases.flatMap((alias) => byRest.get(alias) ?? []);
      return node ? fieldEntry(field, exactNode(node, field.descriptor, false)) : (given ?? []);
    });
  }

  /** Whether a name in a .env file is some field's, and so no extra. */
  private isVariable(name: string): boolean {
    const { plan } = this;
    const { nestedDelimiter } = plan.pydantic!;
    return this.classInfo.fields.some((field) => {
      if (plan.prefix && [pythonNameOf(field), snakeCase(field.name)].includes(name)) return true;
      const nests = !!nestedDelimiter && isComplex(field.descriptor);
      return foldedNamesOf(field, plan).some(
        (own) => name === own || (nests && name.startsWith(own + nestedDelimiter)),
      );
    });
  }

  private secrets(): Entry[] {
    const { plan, loading } = this;
    const rank = loading.nextRank();
    const files = new Map<string, { name: string; path: string }>();
    for (const given of plan.secretsDirs) {
      const directory = systemPath(plan.workingDirectory, expandHome(given));
      loading.paths.add(directory);
      for (const name of secretNamesIn(directory, placeIn({ name: given, rank }), loading).reverse()) {
        const path = join(directory, name);
        if (!leadsToDirectory(path)) files.set(foldCase(name, plan), { name: join(given, name), path });
      }
    }
    const read = (field: Field): Node | undefined => {
      const [file] = foldedNamesOf(field, plan).flatMap((name) => files.get(name) ?? []);
      if (!file) return undefined;
      const content = readSecretFile(file.path, secretOrigin(file.name, rank, loading), loading);
      const scalar = asString({ ...content, text: content.text.replace(/\r\n?/g, "\n").trim() });
      const node = isComplex(field.descriptor) ? { ...decoded(scalar, false, field), secret: true } : scalar;
      return givenBy(node, field, plan);
    };
    return this.classInfo.fields.flatMap((field) => {
      const node = loading.attempt(() => read(field));
      return node ? fieldEntry(field, node) : [];
    });
  }
}

const fieldEntry = ({ name }: Field, node: Node): Entry => ({ key: name, place: node.place, node });

const layerOf = (entries: Entry[]): MapNode[] =>
  entries.length > 0 ? [{ type: "map", place: entries[0]!.place, entries }] : [];

/** The default of a nested class, for the sources to update in part. */
function defaultEntryOf(field: Field): Entry | [] {
  const { initial, factory, derived } = field.descriptor.modifiers;
  const value = factory || derived || classesOf(field.descriptor).length === 0 ? undefined : initial?.();
  return value ? fieldEntry(field, { type: "value", place: DEFAULT_PLACE, value }) : [];
}

/** Adds the layers of the secrets, the .env files and the environment. */
export function addSettingsLayers(loading: Loading): void {
  const { classInfo, plan, layers } = loading;
  const all = new SettingsClass(classInfo, plan, loading).layers(layers);
  layers.splice(0, layers.length, ...all);
}

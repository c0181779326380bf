// Reads partial data as `decode` does, against the instance that it is meant for.
import { isRequired } from "../../core/check/structure";
import type { Issue } from "../../core/errors";
import { infoOfInstance, isInstance } from "../../core/instance/state";
import type { AnyDescriptor, FullDefinition, Instance } from "../../core/model";
import { SECRET, type IssuePath } from "../../core/show";
import { isPlain, isSecretBox, type Data } from "../../core/values";
import { independentIssues } from "../findings";
import { isBlankInput, isBlankSection } from "../forms";
import { givenAmong } from "../given";
import { guardDepth } from "../limits";
import { mapsOnTop, mergeFields, mergeKeys } from "../names/merge";
import { positionOfField, START_POSITION, type ReadingPosition } from "../notes";
import type { Reader } from "../reader";
import { NOT_GIVEN } from "../text/empty-values";
import { workOut, type Entry, type MapNode, type Settled } from "../tree";
import { alternativeFor, alternativesOf, passesOverUnknown, takesMap } from "../unions/alternatives";
import { keepsClass } from "../unions/tags";
import { DataTree } from "./data-tree";
import { checkDecodeOptions, issuesOf, readWith, shapeIssue, type DecodeOptions } from "./decode";

/** Follows the data for as long as it merges into something. Whatever it replaces is read as `decode` reads it. */
class PatchReader {
  constructor(
    private readonly reader: Reader,
    private readonly form: boolean,
  ) {}

  readFields(instance: Instance, maps: MapNode[], at: ReadingPosition): Data {
    const given = mergeFields(infoOfInstance(instance), maps, at.path, at.ignoreUnknown, this.reader.notes);
    const values = Array.from(given, ([field, entries]): [string, unknown] => {
      const here = positionOfField(field, entries, at);
      this.reader.warnOfDeprecated(field.descriptor, entries, here);
      return [field.name, this.read(field.descriptor, instance[field.name], entries, here, false)];
    });
    return Object.fromEntries(values.filter(([, value]) => value !== NOT_GIVEN));
  }

  private readKeys(dict: FullDefinition | undefined, live: Data, maps: MapNode[], at: ReadingPosition): Data {
    const pathOf = (key: string): IssuePath => [...at.path, at.secret ? SECRET : key];
    const values = Array.from(mergeKeys(dict, maps, pathOf, this.reader.notes), ([key, entries]): [string, unknown] => {
      const item = Object.hasOwn(live, key) ? live[key] : undefined;
      return [key, this.read(dict?.parts?.[0], item, entries, { ...at, path: pathOf(key) }, true)];
    });
    return Object.fromEntries(values.filter(([, value]) => value !== NOT_GIVEN));
  }

  /** `isKey` says that the value is a Dict's, which can always be removed. */
  private read(
    descriptor: AnyDescriptor | undefined,
    live: unknown,
    entries: Entry[],
    at: ReadingPosition,
    isKey: boolean,
  ): unknown {
    const nodes = entries.map(({ node }) => node);
    const top = workOut(nodes.at(-1)!)!;
    guardDepth(at.path.length, top.place);
    if (top.type === "scalar" && top.value === null) return null;
    const given = givenAmong(nodes, descriptor);
    if (this.form && isBlankSection(descriptor, given, true)) return null;
    const merged = this.merge(descriptor, isSecretBox(live) ? live.reveal() : live, given, at);
    if (merged) return merged;
    const value = this.reader.read(descriptor, nodes, at);
    if (value !== NOT_GIVEN || !this.form || !isBlankInput(top)) return value;
    if (isKey || !isRequired(descriptor!)) return null;
    this.reader.notes.refuseBlank(at, top);
    return NOT_GIVEN;
  }

  /** The patch for an instance or a Dict that stays, or `undefined` if the nodes replace the live value. */
  private merge(
    descriptor: AnyDescriptor | undefined,
    live: unknown,
    given: Settled[],
    at: ReadingPosition,
  ): Data | undefined {
    if (!isInstance(live) && !isPlain(live)) return undefined;
    const alternatives = alternativesOf(descriptor);
    const { maps } = mapsOnTop(given, alternatives.some(takesMap));
    if (maps.length === 0) return undefined;
    if (!isInstance(live)) {
      const dict = alternatives.find(({ definition }) => !definition || definition.kind === "dict");
      return dict && this.readKeys(dict.definition, live, maps, at);
    }
    if (!keepsClass(alternatives, live, maps)) return undefined;
    const current = alternativeFor(alternatives, live);
    return this.readFields(live, maps, { ...at, ignoreUnknown: passesOverUnknown(current ?? alternatives[0]!, at) });
  }
}

/** A merge patch that was read from data. */
export interface ReadPatch {
  /** Under the fields' own names. There is none if the data could not be read at all. */
  patch: Data | undefined;
  issues: Issue[];
  /** Of the issues that checking the patch gives, those that do not follow from one in reading it. */
  independent: (issues: readonly Issue[]) => Issue[];
}

/**
 * Reads the names and the text of partial data for an instance. The patch has only what the data gives, with its nulls.
 * In a `form`, a blank input is null where `decode` would leave its field out.
 */
export function readPatch(instance: Instance, data: unknown, options: DecodeOptions | undefined): ReadPatch {
  const classInfo = infoOfInstance(instance);
  const at = { ...START_POSITION, ignoreUnknown: checkDecodeOptions(options) };
  const misshapen = shapeIssue(classInfo, data);
  if (misshapen) return { patch: undefined, issues: [misshapen], independent: () => [] };
  const { value, problems } = readWith(classInfo.name, options, (reader) => {
    const root = new DataTree().root(data, classInfo) as MapNode;
    return new PatchReader(reader, options?.form === true).readFields(instance, [root], at);
  });
  return {
    patch: value as Data | undefined,
    issues: issuesOf(classInfo.name, problems),
    independent: (issues) => independentIssues(issues, problems),
  };
}

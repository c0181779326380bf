// The loader reads the input, and then tries the class on it.
import type { LoadOptions } from "../../config/load-options";
import { planOf } from "../../config/plan";
import { readConfig } from "../../config/read-config";
import { readLayers } from "../../config/sources/layers";
import { classInfoOf } from "../../core/class/class-info";
import type { Issue } from "../../core/errors";
import type { Class } from "../../core/model";
import { withFields } from "../../index";
import type { MapNode, Place, SourceError } from "../../reading/tree";
import { PortError } from "../input";
import { classReference, type ClassCode } from "../output/class";
import type { Todo } from "../output/comment-text";
import { lineOf } from "./samples";

/** In the loader's own words, which never quote the file. */
export function refusal(path: string, { message, place }: SourceError): PortError {
  return new PortError(`${place.origin.name || path}${place.start < 0 ? "" : `:${lineOf(place)}`}: ${message}`);
}

/** A TODO at a place of a file. */
export const todoAt = (place: Place, reason: string): Todo => ({
  file: place.origin.name,
  line: lineOf(place),
  reason,
});

/** No variable of this machine is read, so none can end up in the output or change it. */
const isolated = (options: LoadOptions): LoadOptions => ({ ...options, env: {} });

/** The trees of the sources, without a class. */
export const read = (options: LoadOptions): { layers: MapNode[]; errors: SourceError[] } =>
  readLayers(classInfoOf(withFields({})), planOf("port", isolated(options)));

/** What the class makes of the sources. A class that the loader refuses is one issue. */
export function loadWith(
  type: ClassCode,
  options: LoadOptions,
): { instance?: object | undefined; issues: readonly Issue[] } {
  try {
    const { instance, error } = readConfig(
      classInfoOf(classReference(type).make() as Class),
      planOf("port", isolated(options)),
    );
    return { instance, issues: error?.issues ?? [] };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return { issues: [{ path: [], code: "custom", rule: error.message, message: error.message }] };
  }
}

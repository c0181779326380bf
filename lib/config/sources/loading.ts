// What the sources of one load are gathered in.
import type { ClassInfo } from "../../core/model";
import type { Problem } from "../../reading/findings";
import { SourceError, type MapNode, type Origin } from "../../reading/tree";
import type { Expansion } from "../formats/dotenv-references";
import type { DialectOptions, Environment, Format } from "../load-options";
import type { Plan } from "../plan";
import { References } from "../references/references";
import { readText, type FileText } from "./files/file-text";
import { withOddSpace } from "./odd-spaces";

/** The state of one load while its sources are read. */
export class Loading {
  /** The maps of all sources, weakest first. */
  readonly layers: MapNode[] = [];
  readonly errors: SourceError[] = [];
  readonly warnings: Problem[] = [];
  /** Every file and directory that was opened or looked for, as an absolute path. */
  readonly paths = new Set<string>();
  /** Those of them that were files with more than white space. */
  readonly filled = new Set<string>();
  /** How each file was read. */
  readonly dialects = new Map<Origin, { format: Format; dialect: DialectOptions }>();
  /** The variables of the .env files so far. */
  readonly variables = new Map<string, Expansion>();
  /** Where a variable is looked for that a field or a file names. */
  readonly environment: Environment;
  readonly references: References;
  private rank = 0;

  constructor(
    readonly classInfo: ClassInfo,
    readonly plan: Plan,
  ) {
    const all = plan.environment ?? process.env;
    this.environment = plan.ignoreEmptyEnv ? Object.fromEntries(Object.entries(all).filter(([, text]) => text)) : all;
    this.references = new References(classInfo, plan, this.layers, (name) => {
      const text =
        (Object.hasOwn(this.environment, name) ? this.environment[name] : undefined) ?? this.variables.get(name)?.text;
      return text === "" && plan.ignoreEmptyEnv ? undefined : text;
    });
  }

  /** The rank of a source that is stronger than all so far. */
  nextRank(): number {
    return ++this.rank;
  }

  /** The text of a file, or `undefined` if it is optional and absent. It is noted for `watch`, even if it is unreadable. */
  readFile(path: string, origin: Origin, optional: boolean): FileText | undefined {
    this.paths.add(path);
    const content = readText(path, origin, optional);
    if (content && /\S/.test(content.text)) this.filled.add(path);
    return content;
  }

  /** Reads a source. One that is broken does not keep the others from being looked at. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.errors.push(withOddSpace(error));
      return undefined;
    }
  }
}

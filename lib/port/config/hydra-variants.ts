// The trees that a Hydra directory composes: the plain one, and one for each option of each group.
import { resolve } from "node:path";
import { composeTree } from "../../config/hydra/compose-tree";
import { groupsIn } from "../../config/hydra/groups";
import { parseOverride } from "../../config/hydra/override-syntax";
import type { HydraOptions } from "../../config/load-options";
import { planOf } from "../../config/plan";
import { readText } from "../../config/sources/files/file-text";
import { overrideArgument } from "../../config/sources/overrides";
import { SourceError, type MapNode, type Node } from "../../reading/tree";

/** A tree that composes, by the overrides that choose it. */
export interface Variant {
  argv: string[];
  /** The groups that its defaults lists name, some with their packages. */
  choices: string[];
}

/** More than any project has. Each is composed and loaded. */
export const MAX_VARIANTS = 2000;

/** How the loader says that a group has no option, or one that does not exist. */
const NEEDS_CHOICE = /must be chosen: give (\S+)=|the group (\S+) has no option/;

const childOf = (node: Node | undefined, key: string): Node | undefined =>
  node?.type === "map" ? node.entries.find((entry) => entry.key === key)?.node : undefined;

const groupOf = (choice: string): string => choice.replace(/@.*/, "");

const overrideOf = (choice: string, option: string): string =>
  `${choice}=${/^[a-z_][\w.-]*$/i.test(option) ? option : `'${option}'`}`;

/** Composes the variants of one primary file. */
export class Variants {
  readonly found: Variant[] = [];
  /** The overrides that do not compose, with the reasons. */
  readonly failures = new Map<string, SourceError>();
  readonly #groups: Map<string, string[]>;

  /** Throws the `SourceError` of a primary file that does not compose. */
  constructor(readonly hydra: HydraOptions) {
    this.#groups = groupsIn(resolve(hydra.dir));
    this.found.push(this.#compose([]));
    const tried = new Set<string>();
    const tryAll = (choice: string, { argv }: Variant): void => {
      const others = argv.filter((each) => !each.startsWith(`${choice}=`));
      tried.add(choice.replace(/^\+/, ""));
      for (const option of this.#groups.get(groupOf(choice.replace(/^\+/, ""))) ?? [])
        this.#add(others, overrideOf(choice, option));
    };
    // An option may bring in further groups, so the list grows.
    let explored = 0;
    const explore = (): void => {
      for (; explored < this.found.length; explored++) {
        const variant = this.found[explored]!;
        for (const choice of variant.choices) if (!tried.has(choice)) tryAll(choice, variant);
      }
    };
    explore();
    for (const group of this.#groups.keys()) {
      if (![...tried].some((choice) => groupOf(choice) === group)) tryAll(`+${group}`, this.found[0]!);
      explore();
    }
  }

  #add(others: readonly string[], override: string): void {
    if (this.found.length >= MAX_VARIANTS) return;
    try {
      this.found.push(this.#compose([...others, override]));
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.failures.set(override, error);
    }
  }

  /** A group that has to be chosen gets its first option. */
  #compose(argv: string[]): Variant {
    const plan = planOf("port", { hydra: this.hydra, env: {} });
    try {
      const overrides = argv.map((text, index) => parseOverride(overrideArgument(text, index, 0)));
      const { hydra } = composeTree(overrides, {
        plan,
        readFile: readText,
        variable: () => undefined,
        attempt: (step) => step(),
      });
      const choices = ["hydra", "runtime", "choices"].reduce(childOf, hydra) as MapNode;
      return { argv, choices: choices.entries.map(({ key }) => key) };
    } catch (error) {
      const [, unchosen, missing] = (error instanceof SourceError && NEEDS_CHOICE.exec(error.message)) || [];
      const choice = unchosen ?? missing;
      const option = choice && this.#groups.get(groupOf(choice))?.[0];
      if (!option || argv.some((each) => each.startsWith(`${choice}=`))) throw error;
      return this.#compose([...argv, overrideOf(choice, option)]);
    }
  }
}

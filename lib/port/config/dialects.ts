// The options that a file seems to have been written for. Each is stated in the output, so none is a silent guess.
import type { DialectOptions, Format } from "../../config/load-options";
import type { Note } from "../output/comment-text";

export interface Dialect {
  options: DialectOptions;
  notes: Note[];
}

/** With what its user has to be told, if anything. */
type Choice = [options: DialectOptions, todo?: string];

interface Sign {
  formats: Format[];
  pattern: RegExp;
  /** What to try, in order, given what the pattern's group has found. */
  choices: (found: string[]) => Choice[];
}

export const asWritten = (value: unknown): unknown => value;

const UNRESOLVED = "its ${…} cannot all be resolved, so they stay text";

const parents = ([key]: string[]): Choice[] => [
  [{ extends: key! }],
  [{ extends: false }, `${key} seems to name parent files, which cannot be read; their keys are missing`],
];

const SIGNS: Sign[] = [
  { formats: ["yaml", "json", "toml", "ini"], pattern: /^ {0,4}"?(_BASE_|_base_|extends)"? *[:=]/gm, choices: parents },
  { formats: ["yaml"], pattern: /^(defaults):\s*[-[]/gm, choices: parents },
  {
    formats: ["yaml", "json", "toml"],
    pattern: /^[^#\n]*(\$\{|: \?\?\?)/gm,
    choices: () => [[{ interpolation: true }], [{ interpolation: false }, UNRESOLVED]],
  },
  {
    formats: ["ini"],
    pattern: /^[^#;\n]*(\$\{)/gm,
    choices: () => [[{ interpolation: "extended" }], [{ interpolation: true }, UNRESOLVED]],
  },
  {
    formats: ["ini"],
    pattern: /^[^#;=:\n]+[=:][ \t]*(".*"|'.*')[ \t]*$/gm,
    choices: () => [[{ literals: true }], [{ literals: false }]],
  },
  {
    formats: ["ini"],
    pattern: /^[ \t]*[^#;\s].*?([ \t][#;])/gm,
    choices: () => [
      [{ inlineComments: true }, "what follows # or ; is taken for a comment; by default configparser keeps it"],
    ],
  },
  { formats: ["ini"], pattern: /^([^#;\s[][^=:\n]*)$/gm, choices: () => [[{ allowNoValue: true }]] },
  {
    formats: ["yaml"],
    pattern: /[:-][ \t]+(![a-z][\w/.-]*)(?=\s)/gi,
    choices: (tags) => [
      [{}],
      [
        { tags: Object.fromEntries(tags.map((tag) => [tag, asWritten])) },
        "the readers of its tags only return what is written",
      ],
    ],
  },
];

/** Every combination that is worth a try, the likeliest first. */
export function dialectsOf(text: string, format: Format): Dialect[] {
  let dialects: Dialect[] = [{ options: {}, notes: [] }];
  for (const { formats, pattern, choices } of SIGNS) {
    const matches = formats.includes(format) ? [...text.matchAll(pattern)] : [];
    if (matches.length === 0) continue;
    const line = text.slice(0, matches[0]!.index).split("\n").length;
    dialects = dialects.flatMap(({ options, notes }) =>
      choices(matches.map(([, found]) => found!)).map(([choice, reason]) => ({
        options: { ...options, ...choice },
        notes: reason ? [...notes, { line, reason }] : notes,
      })),
    );
  }
  return dialects;
}

// The options that a file seems to have been written for. Each is stated in the output, so none is a silent guess.
import type { DialectOptions, Format } from "../../config/load-options";
import type { Todo } from "../output/comment-text";

/** Options for `load`, with what their user has to be told. */
export interface Dialect {
  options: DialectOptions;
  todos: Todo[];
}

/** The text of the file to port, or of a parent file, which has a name. */
export interface FileText {
  name?: string | undefined;
  text: string;
}

/** What a sign's group has matched, and where. */
interface Finding {
  file: string | undefined;
  line: number;
  found: string;
}

interface Sign {
  formats: Format[];
  pattern: RegExp;
  /** What to try, in order. */
  choices: (findings: Finding[]) => Dialect[];
}

const choice = (options: DialectOptions, reason = "", places: Finding[] = []): Dialect => ({
  options,
  todos: places.map(({ file, line }) => ({ file, line, reason })),
});

function parents([first]: Finding[]): Dialect[] {
  const reason = `${first!.found} seems to name parent files, which cannot be read; their keys are missing`;
  return [choice({ extends: first!.found }), choice({ extends: false }, reason, [first!])];
}

const references =
  (on: DialectOptions, off: DialectOptions) =>
  (findings: Finding[]): Dialect[] => [choice(on), choice(off, "this ${…} stays text", findings)];

/** A mark with a word right behind it, as in `#007A87`, is more likely a value than a comment. */
function inlineComments(findings: Finding[]): Dialect[] {
  const values = findings.filter(({ found }) => /^[#;]\S/.test(found));
  const doubtful = findings.filter((finding) => !values.includes(finding)).slice(0, 1);
  return values.length > 0
    ? [choice({ inlineComments: false }, "what follows # or ; stays in the value, as in configparser", doubtful)]
    : [
        choice(
          { inlineComments: true },
          "what follows # or ; is taken for a comment; by default configparser keeps it",
          doubtful,
        ),
      ];
}

const SIGNS: Sign[] = [
  { formats: ["yaml", "json", "toml", "ini"], pattern: /^ {0,4}"?(_BASE_|_base_|extends)"? *[:=]/gm, choices: parents },
  { formats: ["yaml"], pattern: /^(defaults):\s*[-[]/gm, choices: parents },
  {
    formats: ["yaml", "json", "toml"],
    pattern: /^[^#\n]*(\$\{|: \?\?\?)/gm,
    choices: references({ interpolation: true }, { interpolation: false }),
  },
  {
    formats: ["ini"],
    pattern: /^[^#;\n]*(\$\{)/gm,
    choices: references({ interpolation: "extended" }, { interpolation: true }),
  },
  {
    formats: ["ini"],
    pattern: /^[^#;=:\n]+[=:][ \t]*(".*"|'.*')[ \t]*$/gm,
    choices: () => [choice({ literals: true }), choice({ literals: false })],
  },
  // The group matches only a value that starts with its mark.
  {
    formats: ["ini"],
    pattern: /^[ \t]*[^#;\s][^=:\n]*[=:][ \t]+([#;].*)|^[ \t]*[^#;\s].*?[ \t][#;]/gm,
    choices: inlineComments,
  },
  { formats: ["ini"], pattern: /^([^#;\s[][^=:\n]*)$/gm, choices: () => [choice({ allowNoValue: true })] },
];

function findingsIn({ name, text }: FileText, pattern: RegExp): Finding[] {
  let [line, counted] = [1, 0];
  return Array.from(text.matchAll(pattern), ({ index, 1: found = "" }) => {
    line += text.slice(counted, index).split("\n").length - 1;
    counted = index;
    return { file: name, line, found };
  });
}

/** Every combination that is worth a try, the likeliest first. */
export function dialectsOf(files: readonly FileText[], format: Format): Dialect[] {
  let dialects: Dialect[] = [choice({})];
  for (const { formats, pattern, choices } of SIGNS) {
    const findings = formats.includes(format) ? files.flatMap((file) => findingsIn(file, pattern)) : [];
    if (findings.length === 0) continue;
    dialects = dialects.flatMap(({ options, todos }) =>
      choices(findings).map((next) => ({ options: { ...options, ...next.options }, todos: [...todos, ...next.todos] })),
    );
  }
  return dialects;
}

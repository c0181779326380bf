// What a text with `${…}` is parsed into.

/** One `${…}`. */
export interface Placeholder {
  /** A key, a variable or a resolver. It may be built of other placeholders. */
  name: Template;
  /** What follows the name, such as ":-". It is "env" for `${oc.env:NAME}`, whose name is the variable's. */
  operator?: string;
  /** The default, or whatever else follows the operator. */
  argument?: Template;
  /** The argument is in quotes. */
  quoted?: boolean;
  /** The arguments, if the name is a resolver's and they were read by OmegaConf's grammar. */
  call?: ValueTerm[];
  written: string;
}

/** A text cut into what stands as it is and what is to be replaced. */
export type Template = (string | Placeholder)[];

/** A value in the grammar that OmegaConf's resolvers and Hydra's overrides share. */
export type ValueTerm =
  | { type: "constant"; text: string; value: number | bigint | boolean | null }
  | { type: "text"; template: Template; quoted: boolean }
  | { type: "list"; items: ValueTerm[] }
  | { type: "map"; entries: [key: string, value: ValueTerm][] };

/** Adds a piece to a template, in which no two texts follow each other. */
export function addPiece(template: Template, piece: string | Placeholder): void {
  const last = template.at(-1);
  if (typeof piece === "string" && typeof last === "string") template[template.length - 1] = last + piece;
  else if (piece) template.push(piece);
}

/** The text of a template that has no placeholder. */
export const plainTextOf = (template: Template): string | undefined =>
  template.every((piece) => typeof piece === "string") ? template.join("") : undefined;

// One override of the command line, by Hydra's grammar.
import { SourceError, textScalar, type Place, type Settled } from "../../reading/tree";
import { plainTextOf, type Template, type ValueTerm } from "../formats/placeholder";
import { nodeOfTerm, TermParser } from "../formats/terms";
import { callFunction, SWEEP } from "./override-functions";

/** An argument that is meant as an override. */
export interface OverrideArgument {
  text: string;
  /** Makes its place, which is named after its key if it has one. */
  placeOf: (key?: string) => Place;
  /** Whether a key leads to a secret, or into one. */
  isSecret: (key: string) => boolean;
}

/** `a.b=1`, `+group@package=option`, `~a` and so on. */
export interface Override {
  /** "+" adds, "++" adds or changes, "~" deletes, and nothing changes. */
  prefix: "" | "+" | "++" | "~";
  /** A dotted key, or a group. */
  key: string;
  package: string | undefined;
  /** Only a deletion may lack it. */
  value: Settled | undefined;
  place: Place;
  /** It is about a secret, whose keys are not to be shown. */
  isSecret: boolean;
}

const KEY_WORD = String.raw`[a-z_$][\w$-]*`;
const KEY_PART = String.raw`(?:${KEY_WORD}|0|[1-9]\d*)`;
const DOTTED = String.raw`${KEY_PART}(?:\.${KEY_PART})+|${KEY_WORD}`;
const GROUP = String.raw`[a-z_][\w-]*(?:/[a-z_][\w-]*)+`;
const HEAD = new RegExp(String.raw`^(~|\+{0,2})(${GROUP}|${DOTTED})(?:@(${DOTTED}|))?(=|$)`, "i");

/** The longest key that is looked at. */
const MAX_KEY_LENGTH = 2000;

class ValueParser extends TermParser {
  protected fail(expected: string): never {
    const problem = `the value lacks ${expected} at character ${this.offset + 1}`;
    throw new SourceError("syntax", `${problem}; to give it as text, put it in quotes: key='"a (b)"'`, this.place);
  }

  /** Backslashes pair up only before a quote. */
  protected quoted(quote: string): Template {
    let text = "";
    while (this.offset < this.text.length) {
      const slashes = this.take(/\\*/y)!;
      const next = this.text[this.offset++] ?? "";
      text += next === quote ? slashes.slice(0, slashes.length >> 1) : slashes;
      if (next === quote && slashes.length % 2 === 0) return [text];
      text += next;
    }
    return this.fail("a closing quote");
  }

  /** It stays text, to be resolved with the rest of the tree. */
  protected reference(): string | undefined {
    return this.take(/\$\{[^}]+\}/y);
  }

  protected override term(depth: number): ValueTerm | undefined {
    const name = this.take(/[a-z_][\w-]*[ \t]*\([ \t]*/iy)?.replace(/[ \t(]/g, "");
    if (name === undefined) return super.term(depth);
    const [given, named] = [[] as ValueTerm[], new Map<string, ValueTerm>()];
    while (!this.takeMark(")")) {
      if (given.length + named.size > 0 && !this.takeMark(",")) this.fail("a comma or )");
      const keyword = this.take(/[a-z_][\w-]*[ \t]*=[ \t]*/iy)?.replace(/[ \t=]/g, "");
      this.guard(depth + 1);
      const term = this.term(depth + 1) ?? this.fail("an argument");
      if (keyword === undefined) given.push(term);
      else named.set(keyword, term);
    }
    return callFunction(name, given, named, this.place);
  }

  whole(): ValueTerm {
    this.take(/[ \t]*/y);
    if (this.offset === this.text.length) return { type: "text", template: [], quoted: false };
    const term = this.term(0) ?? this.fail("a start");
    if (this.takeMark(",")) throw new SourceError("syntax", SWEEP, this.place);
    this.take(/[ \t]*/y);
    if (this.offset === this.text.length) return term;
    const problem = `the value cannot have its character ${this.offset + 1} there`;
    throw new SourceError("syntax", `${problem}; to give it as text, put it in quotes: key='"a=b"'`, this.place);
  }
}

function malformedKey(text: string, place: Place): SourceError {
  const hint = /^[^=]*\[\d+\]/.test(text) ? "; write an index as in rows.0.name=1" : "";
  return new SourceError("syntax", `expected an override, such as a.b=1, +a=1, ~a or group=option${hint}`, place);
}

/** Parses an argument. No error shows the value. */
export function parseOverride({ text, placeOf, isSecret }: OverrideArgument): Override {
  const [head, prefix, key, inPackage, equals] = HEAD.exec(text.slice(0, MAX_KEY_LENGTH)) ?? [];
  if (head === undefined || (!equals && (prefix !== "~" || head !== text))) throw malformedKey(text, placeOf());
  const place = placeOf(key);
  const term = equals ? new ValueParser(text.slice(head.length), place).whole() : undefined;
  const value = term && nodeOfTerm(term, place, ({ template }) => textScalar(plainTextOf(template)!, place, "string"));
  return {
    prefix: prefix as Override["prefix"],
    key: key!,
    package: inPackage,
    value,
    place,
    isSecret: isSecret(key!),
  };
}

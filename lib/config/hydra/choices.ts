// The error for a name that is none of those on offer.
import { oneLine, showList } from "../../core/show";
import { nearest } from "../../core/spelling";
import { SourceError, type Place } from "../../reading/tree";

/** A name that does not exist, with the nearest one that does. */
export class WrongName extends SourceError {
  readonly suggestion: string | undefined;

  constructor(code: SourceError["code"], problem: string, place: Place, name: string, names: Iterable<string>) {
    const suggestion = nearest(name, names);
    super(code, suggestion === undefined ? problem : `${problem}; did you mean ${oneLine(suggestion)}?`, place);
    this.suggestion = suggestion;
  }
}

/** The most options that one message lists. */
const MAX_LISTED = 50;

/** Some names as a list in words. */
export const listOfNames = (names: readonly string[]): string => showList(names, (name) => oneLine(name), MAX_LISTED);

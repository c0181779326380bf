// Data from outside as a tree of values in which strings are text. An object is opened only when a field reads it.
import { FREE_WORK } from "../../core/check/data-limits";
import type { ClassInfo } from "../../core/model";
import { isData, isPlain, type Data } from "../../core/values";
import { namesOf } from "../names/field-names";
import {
  deferred,
  SourceError,
  textScalar,
  type Entry,
  type ListNode,
  type MapNode,
  type Node,
  type Place,
  type Scalar,
} from "../tree";

/** The pairs of a query string or a form: `URLSearchParams` and `FormData` are both this. */
export interface FormEntries {
  forEach(visit: (value: unknown, key: string) => void): void;
}

const PLACE: Place = { origin: { name: "data", rank: 0, isData: true }, start: -1, end: -1 };

const typeNameOf = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

/** Whether data is a query string or a form, from any realm or library. */
export const isForm = (value: unknown): value is FormEntries =>
  /^(?:URLSearchParams|FormData)$/.test(typeNameOf(value));

const isFile = (value: unknown): value is { name: string; size: number } => typeNameOf(value) === "File";

/** `tags[]` as `tags`, `db[host]` as `db.host` and `rows[0].n` as `rows.0.n`. This is how HTML forms spell lists and nested keys. */
const withoutBrackets = (key: string): string =>
  /\]$|\[\d+\]\./.test(key) ? key.replace(/\[\]$/, "").replace(/\[([^[\]]+)\]/g, ".$1") : key;

/** Makes the tree of one piece of data. */
export class DataTree {
  private readonly opened = new Map<object, ListNode | MapNode>();

  /** The top of the data. `classInfo` is the class that is to read it, if one is. */
  root(data: unknown, classInfo: ClassInfo | undefined): Node {
    const node = isForm(data) ? this.form(data) : classInfo && isData(data) ? this.map(data) : this.nodeOf(data);
    if (node.type !== "map" || !classInfo) return node;
    const entries = node.entries.map((entry) =>
      namesOf(classInfo).exact.has(entry.key) ? entry : { ...entry, key: withoutBrackets(entry.key) },
    );
    return { ...node, entries };
  }

  private nodeOf(value: unknown, style: Scalar["style"] = "string"): Node {
    if (typeof value === "string") return { ...textScalar(value, PLACE, style), submitted: true };
    if (value === null) return { ...textScalar("null", PLACE), value, submitted: true };
    if (Array.isArray(value)) return this.opening(value, () => this.list(value));
    if (isPlain(value)) return this.opening(value, () => this.map(value));
    // A file input that was left alone sends a file without a name or content.
    const isNoFile = isFile(value) && value.name === "" && value.size === 0;
    return { type: "value", place: PLACE, value: isNoFile ? undefined : value, isItem: isFile(value) };
  }

  /** An object has one node, wherever it stands. */
  private opening(container: object, open: () => ListNode | MapNode): Node {
    return deferred(PLACE, () => {
      const known = this.opened.get(container);
      if (known) known.isShared = true;
      else this.opened.set(container, open());
      return this.opened.get(container);
    });
  }

  private list(original: unknown[]): ListNode {
    if (original.length > FREE_WORK) throw new SourceError("limit", "a list has too many items", PLACE);
    return { type: "list", place: PLACE, items: Array.from(original, (item) => this.nodeOf(item)), original };
  }

  private map(original: Data): MapNode {
    const entries = Object.keys(original).map((key) => ({ key, place: PLACE, node: this.nodeOf(original[key]) }));
    return { type: "map", place: PLACE, entries, original };
  }

  /** A form has only text, which unlike a string of JSON does not say that it is one. A repeated key is a list. */
  private form(form: FormEntries): MapNode {
    const byKey = new Map<string, Node[]>();
    form.forEach((value, key) => {
      if (!byKey.has(key)) byKey.set(key, []);
      byKey.get(key)!.push(this.nodeOf(value, "quoted"));
    });
    const entries = Array.from(byKey, ([key, items]): Entry => {
      const isList = items.length > 1 || key.endsWith("[]");
      return {
        key,
        place: PLACE,
        node: isList ? { type: "list", place: PLACE, items, isRepeatedKey: items.length > 1 } : items[0]!,
      };
    });
    return { type: "map", place: PLACE, entries };
  }
}

// Tests of the inferred types. programs/types.test.ts compiles this file; nothing runs it.
import * as path from "node:path";
import * as v from "validated-descriptors";
import type { Fields, Infer, Input } from "validated-descriptors";
import { load } from "validated-descriptors/config";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `stores<T>()(descriptor)` compiles only if the descriptor's value is exactly a `T`. */
declare function stores<Expected>(): <D>(
  descriptor: D,
  ...mismatch: Same<Infer<D>, Expected> extends true ? [] : [Infer<D>]
) => void;
declare function has<Expected>(): <T>(value: T, ...mismatch: Same<T, Expected> extends true ? [] : [T]) => void;

// @ts-expect-error the helper itself can fail
stores<string>()(v.Int());
// @ts-expect-error and is not fooled by any
has<string>()(JSON.parse("1"));

stores<string>()(v.Str());
stores<string>()(new v.Str().and(v.MinLength(1)).secret());
stores<string>()(v.MinLength(1).and(v.Str()));
stores<number>()(v.Int().and(v.GreaterThan(9).or(v.LessThan(-9))));
stores<bigint>()(v.BigInteger().and(v.Positive()));
stores<bigint>()(v.Positive().and(v.BigInteger()));
stores<string>()(v.InRange("a", "f"));
stores<Date>()(v.GreaterThan(new Date()));
stores<number>()(v.ForceNumeric());
stores<number | string>()(v.Int().or(v.Str()));
stores<"a" | "b" | 1>()(v.In(["a", "b", 1]));
stores<"a" | "b">()(v.Str().and(v.In({ a: 0, b: 0 })));
stores<number>()(v.In(new Map([[1, "a"]])));
stores<number>()(v.Str().and(v.Apply((text) => text.length)));
stores<string>()(v.ExistingPath().and(v.Apply(path.resolve)));
stores<number>()(v.Int().and(v.Satisfies((n) => n % 2 === 0)));
stores<`#${string}`>()(v.Str().and(v.Satisfies((text): text is `#${string}` => text.startsWith("#"))));
stores<URL>()(v.InstanceOf(URL));
stores<number | undefined>()(v.Int().optional().and(v.Positive()));
stores<number | null>()(v.Int().and(v.Positive().nullable()).default(null));
stores<number>()(v.Int().optional().default(1));
stores<unknown[]>()(v.List());
stores<readonly (number | null)[]>()(v.List(v.Int().nullable()).and(v.MinLength(1)));
stores<readonly [string, number]>()(v.Tuple(v.Str(), v.Int()));
stores<ReadonlySet<string>>()(v.SetOf(v.Str()));
stores<Readonly<Record<string, boolean>>>()(v.Dict(v.Bool()));

// @ts-expect-error the function's parameter does not fit the step before
v.Int().and(v.Apply((text: string) => text.length));
// @ts-expect-error a number is no descriptor
v.Str().and(7);
// @ts-expect-error the default has the wrong type
v.Int().default("1");
// @ts-expect-error the default is none of the options
v.In(["a", "b"]).default("c");

class Db extends v.Validated {
  static host = v.Str();
  static port = v.Int().default(5432);
}
interface Db extends Fields<typeof Db> {}

export class App extends v.Validated {
  static id = v.Str().readonly();
  static name = v.Str();
  static size = v.ForceNumeric();
  static note = v.Str().optional();
  static tags = v.List(v.Str()).default([]);
  static db = v.Nested(Db);
  static ordinary = 7;

  static from(id: string): App {
    return v.create(App, { id, name: "", size: 1, db: { host: "" } });
  }

  describe(): string {
    return this.name.toUpperCase();
  }
}
export interface App extends Fields<typeof App> {}

const given = { id: "", name: "", size: "1", db: { host: "h" } } satisfies Input<typeof App>;
const app = v.create(App, given);
has<App>()(app);
has<number>()(app.size);
has<string | undefined>()(app.note);
has<Db>()(app.db);
app.db = { host: "h", port: 1 };
// @ts-expect-error a field is missing
v.create(App, { id: "", name: "", size: 1 });
// @ts-expect-error a field is misspelt
v.create(App, { ...given, nots: "" });
// @ts-expect-error a field has the wrong type
v.create(App, { ...given, name: 1 });
// @ts-expect-error a nested field is missing
v.create(App, { ...given, db: {} });
// @ts-expect-error an ordinary static is no field
has<number>()(app.ordinary);
// @ts-expect-error a read-only field
app.id = "";
// @ts-expect-error a checked list
app.tags[0] = "";
// @ts-expect-error a wrong assignment
app.name = 1;

v.update(app, { note: "", db: { host: "h" } });
// @ts-expect-error a wrong patch
v.update(app, { size: true });
// @ts-expect-error no such field
v.unset(app, "nots");
has<string[]>()(v.toObject(app).tags);
has<number>()(v.toObject(app).db.port);
v.observe(app, (change) => change.field === "size" && has<number>()(change.value));
stores<number>()(v.fields(Db).port);

class Bare extends v.Validated {
  static count = v.Int();
  static db = v.Nested(Db).optional();
}
has<number>()(v.parse(Bare, {}).count);
has<string | undefined>()(load(Bare).db?.host);
const result = v.safeParse(Bare, {});
if (result.success) has<number>()(result.data.count);
else has<v.Issue[]>()(result.issues);
const data: unknown = {};
if (v.is(Bare, data)) has<number>()(data.count);

export class Replica extends Db {
  static port = v.Int();
  static lag = v.Float();
}
export interface Replica extends Fields<typeof Replica> {}
has<number>()(v.create(Replica, { host: "", port: 1, lag: 0 }).lag);

class Tree extends v.Validated {
  static label = v.Str();
  static children = v.List(v.Nested(() => Tree)).default([]);
  static parent = v.Nested(() => Tree).optional();
  declare label: string;
  declare children: readonly Tree[];
  declare parent?: Tree;
}
has<Tree | undefined>()(v.create(Tree, { label: "", children: [{ label: "", children: [] }] }).children[0]);
// @ts-expect-error a field of a recursive class has the wrong type
v.create(Tree, { label: "", children: [{ children: [{ label: 1 }] }] });

class Link extends v.Validated {
  static size = v.Int();
  static next = v.Nested(() => Link).optional();
}
interface Link extends Fields<typeof Link> {}
has<number | undefined>()(new Link().next?.next?.size);

class Point extends v.Validated {
  static x = v.Int();
  static meta: any;

  moved(): this {
    // @ts-expect-error a wrong patch for this
    v.update(this, { x: "1" });
    return v.clone(v.update(this, { x: 1 }), { x: this.x + 1 });
  }
}
interface Point extends Fields<typeof Point> {}
const point = { x: 1 };
has<number>()(v.is(Point, point) ? v.create(Point, point).x : point.x);

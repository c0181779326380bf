// Tests of the types of classes. package/run.mjs compiles this file with each TypeScript, with declarations on.
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `stores<T>()(descriptor)` compiles only if the descriptor's value is exactly a `T`. */
declare function stores<Expected>(): <D>(
  descriptor: D,
  ...mismatch: Same<v.Infer<D>, Expected> extends true ? [] : [v.Infer<D>]
) => void;
declare function has<Expected>(): <T>(value: T, ...mismatch: Same<T, Expected> extends true ? [] : [T]) => void;

export class Job extends v.Validated<typeof Job> {
  static title = v.Str();
  static workers = v.Int().and(v.InRange(1, 16)).default(4);
  static id = v.Uuid().readonly().optional();
  static size = v.ForceNumeric().readonly().default(1);
  static note = v.Str().nullable().optional();
  static label = v.Str().defaultFrom(({ title }: { title: string }) => title.trim());
  static ordinary = 7;

  static from(title: string): Job {
    return new Job({ title });
  }

  override invariant(): string | false {
    return this.workers > this.title.length && "too many";
  }
}

export const job = new Job({ title: "a", size: "2" });
has<number>()(job.workers);
has<string | null | undefined>()(job.note);
has<string>()(new Job().label);
has<Job>()(v.parse(Job, {}));
has<Job>()(load(Job));
export class Untyped extends v.Validated {
  static n = v.Int();
}
export class Own extends v.Validated {
  constructor(values: { n: number }) {
    super(values);
  }
}
// @ts-expect-error values are an object
new Untyped(1);
export const bases: (typeof v.Validated)[] = [v.Validated, Untyped, Own, Job];
export const instances: InstanceType<typeof v.Validated>[] = [
  new v.Validated({ anything: 1 }),
  new Untyped({ n: "1" }),
  job,
];
// @ts-expect-error a misspelt field
new Job({ titel: "x" });
// @ts-expect-error a missing field
new Job({ workers: 1 });
// @ts-expect-error a wrong value
new Job({ title: 1 });
// @ts-expect-error a wrong assignment
job.workers = "1";
// @ts-expect-error a read-only field
job.size = 1;
// @ts-expect-error an optional read-only field
job.id = "";
// @ts-expect-error an ordinary static is no field
has<number>()(job.ordinary);
// @ts-expect-error a computed default of the wrong type
v.Int().defaultFrom(() => "1");
has<v.Input<typeof Job>[]>()([1, "a"].map((row): unknown => row).filter(v.checker(Job)));
has<string>()(v.toObject(job).title);

export class User extends v.withFields({ name: v.Str(), length: v.Int().default(0) }) {
  greet(): string {
    return this.name;
  }
}
export class Admin extends v.withFields(User, { ...v.fields(Job), level: v.Int() }) {
  override greet(): string {
    return `${super.greet()} of level ${this.level}`;
  }
}
export const Guest = v.withFields(Job, { title: v.Int().optional() });
export const admin = new Admin({ name: "a", title: "t", level: 1 });
has<string>()(admin.name);
has<number>()(admin.workers);
has<string>()(v.create(Admin, { name: "a", title: "t", level: 1 }).greet());
has<number | undefined>()(new Guest({}).title);
has<Job>()(Guest.from("a"));
stores<string>()(v.fields(Admin).name);
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- what decorators and containers ask for
export const functions: Function[] = [User, Admin];
// @ts-expect-error the parent's field is missing
new Admin({ title: "t", level: 1 });
// @ts-expect-error the subclass's own field is missing
new Admin({ name: "a", title: "t" });

export class Order extends v.Validated<typeof Order> {
  static budget = v.Int();
  static jobs = v.List(v.Nested(Job));
  static owner = v.Nested(User).optional();
  static {
    v.rule(this, ["jobs", "budget"], (values) => {
      has<readonly Job[]>()(values.jobs);
      // @ts-expect-error a field that the rule does not name
      void values.owner;
      if (values.jobs.length > values.budget) return "are too many";
    });
    // @ts-expect-error no such field
    v.rule(this, ["budgit"], () => {});
    // @ts-expect-error a rule returns a message
    v.rule(this, ["budget"], ({ budget }) => budget > 0);
  }
}
export const order = new Order({ budget: 1, jobs: [{ title: "a" }, job], owner: { name: "a" } });
has<number>()(v.batch(order, ({ budget }) => budget));
v.observe(order, (change) => has<readonly (string | number)[]>()(change.path), { deep: true });

export enum Level {
  Low,
  High,
}
export class Adam extends v.Validated<typeof Adam> {
  static kind = v.In(["adam"]).default("adam");
  static beta = v.Float().default(0.9);
}
export class Sgd extends v.Validated<typeof Sgd> {
  static kind = v.In(["sgd"]);
  static momentum = v.Float();
}
export class Run extends v.Validated<typeof Run> {
  static optimiser = v.Tagged("kind", [Adam, Sgd]);
  static level = v.Enum(Level).default(Level.Low);
  static token = v.Secret(v.Str()).optional();
  static limits = v.Dict(v.In(["cpu", "disk"]), v.ByteSize()).default({});
}
export const run = new Run({ optimiser: { kind: "adam" }, token: "t", limits: { cpu: 1 } });
if (run.optimiser.kind === "sgd") has<number>()(run.optimiser.momentum);
has<string | undefined>()(run.token?.reveal());
has<number | undefined>()(run.limits.cpu);
export const level: Level = run.level;
v.update(run, { token: "other" });
// @ts-expect-error the tag is missing
new Run({ optimiser: { beta: 1 } });
// @ts-expect-error a field of the other class
new Run({ optimiser: { kind: "sgd", beta: 1 } });
// @ts-expect-error no such key
new Run({ optimiser: { kind: "adam" }, limits: { gpu: 1 } });
stores<"a" | "b">()(v.Enum({ A: "a", B: "b" } as const));
stores<Readonly<Record<string, number>>>()(v.Dict(v.MinLength(1), v.Duration("seconds")));
stores<v.SecretBox<number>>()(v.Secret(v.Int().default(1)));

export class Even extends v.Descriptor<number> {
  constructor() {
    super({ test: Number.isInteger, fromText: (text) => (text === "none" ? 0 : v.unreadable("must be none")) });
  }
}
export const even = new Even().optional().describe("A number");
export type RunSchema = ReturnType<typeof v.toSchema<typeof Run>>;
export const schemas = [v.toSchema(Run), v.toSchema(even)] as const;
export const loaded = load(
  class extends v.Validated {
    static n = v.Int();
  },
);

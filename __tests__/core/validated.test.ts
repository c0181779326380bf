import { inspect } from "node:util";
import { effect, reactive } from "@vue/reactivity";
import * as v from "validated-descriptors";
import { Int, InRange, Str, Validated, type Fields } from "validated-descriptors";
import { classOf, expectMisuse, messageOf, refusal } from "../support";

class Job extends Validated {
  static title = Str();
  static workers = Int().and(InRange(1, 16)).default(4);
  static ratio = v.Float().optional();
  static ordinary = 7;
}
interface Job extends Fields<typeof Job> {}

test("a bad assignment fails where it happens", () => {
  const job = new Job();
  expect(messageOf(() => (job.workers = 0))).toBe("Job.workers must be between 1 and 16, got 0");
  job.workers += 1;
  expect([job.workers, new Job().workers]).toEqual([5, 4]);
});

test("without values, fields start unset", () => {
  const job = new Job();
  expect([job.title, job.ratio]).toEqual([undefined, undefined]);
  job.ratio = 0.5;
  expect(job.ratio).toBe(0.5);
  job.ratio = undefined;
  expect(job.ratio).toBeUndefined();
});

test("with values, every problem is reported at once", () => {
  expect(refusal(() => new Job({ workers: 0, ratoi: 1 })).issues).toEqual([
    { path: ["title"], code: "required", rule: "is required", message: "Job.title is required" },
    {
      path: ["workers"],
      code: "range",
      rule: "must be between 1 and 16",
      message: "Job.workers must be between 1 and 16, got 0",
      params: { minimum: 1, maximum: 16 },
    },
    {
      path: ["ratoi"],
      code: "unknown_key",
      rule: "is not a field; did you mean ratio?",
      message: "Job.ratoi is not a field; did you mean ratio?",
      suggestion: "ratio",
    },
  ]);
});

test.each([null, 7, "title", [], new Map(), new Date(), () => 1])("%p is no object of values", (values: any) => {
  expect(refusal(() => new Job(values)).issues).toMatchObject([{ path: [], code: "type", rule: "must be an object" }]);
  expect(v.is(Job, values)).toBe(false);
});

test("only own, enumerable keys of the input count", () => {
  const hidden = Object.defineProperty({}, "title", { value: "a" });
  for (const data of [Object.create({ title: "a" }), hidden]) {
    expect([v.is(Job, data), v.safeParse(Job, data).success]).toEqual([false, false]);
  }
  expect(v.is(classOf({ toString: v.Callable() }), {})).toBe(false);
  expect(new Job(Object.assign(Object.create(null), { title: "a" })).title).toBe("a");
});

test("accessors are own, enumerable, fixed and shared", () => {
  const [first, second] = [new Job(), new Job()].map((job) => Object.getOwnPropertyDescriptor(job, "title"));
  expect(first).toEqual({
    get: expect.any(Function),
    set: expect.any(Function),
    enumerable: true,
    configurable: false,
  });
  expect(second).toEqual(first);
  expect(Reflect.deleteProperty(new Job(), "title")).toBe(false);
});

test("tools see plain values", () => {
  const job = new Job({ title: "a", ratio: 0.5 });
  const plain = { title: "a", workers: 4, ratio: 0.5 };
  expect(Reflect.ownKeys({ ...job })).toEqual(["title", "workers", "ratio"]);
  expect(JSON.parse(JSON.stringify(job))).toEqual(plain);
  expect(structuredClone(job)).toEqual(plain);
  expect(job).toEqual(plain);
  expect(job).not.toEqual(new Job({ title: "b", ratio: 0.5 }));
  expect(inspect({ job })).toBe("{ job: Job { title: 'a', workers: 4, ratio: 0.5 } }");
});

test("JSON has sets as arrays, ordinary properties, and a nested class's own toJSON", () => {
  class Terse extends Validated {
    toJSON() {
      return "terse";
    }
  }
  const x = new (classOf({ tags: v.Set(Str()), inner: v.Nested(Terse), when: v.DateTime() }))({
    tags: ["a"],
    inner: {},
    when: new Date(0),
  });
  x.extra = 1;
  expect(JSON.stringify(x)).toBe('{"tags":["a"],"inner":"terse","when":"1970-01-01T00:00:00.000Z","extra":1}');
});

test("a descriptor on an instance is only a value", () => {
  const job: any = new Job();
  job.other = Int();
  job.other = "text";
  expect(job.other).toBe("text");
  expect(Object.keys(v.fields(Job))).toEqual(["title", "workers", "ratio"]);
});

test("a subclass inherits, extends and replaces fields without touching its parent", () => {
  class Small extends Job {
    static workers = Job.workers.and(v.LessThan(5));
    static title = Str().default("small");
    static queue = Str().optional();
  }
  const small = new Small();
  expect(Object.keys(small)).toEqual(["title", "workers", "ratio", "queue"]);
  expect(messageOf(() => (small.workers = 5))).toBe("Small.workers must be less than 5, got 5");
  expect([small.title, small.workers, new Job({ title: "", workers: 5 }).workers]).toEqual(["small", 4, 5]);
  expect([small instanceof Job, small instanceof Validated, new Job() instanceof Small]).toEqual([true, true, false]);
});

test("fields may be called name, length, from, parse and value", () => {
  class Plank extends Validated {
    static from = Str();
    static name = Str();
    static value = Int();
    static length = Int();
    static parse = Int();
  }
  class Board extends Plank {}
  const values = { from: "a", name: "b", value: 1, length: 2, parse: 3 };
  expect(Object.entries(v.parse(Plank, values))).toEqual(Object.entries(values));
  expect(messageOf(() => new Plank({ ...values, name: 1 }))).toBe("Plank.name must be a string, got 1");
  expect(messageOf(() => new Board({ ...values, length: "" }))).toBe('Board.length must be an integer, got ""');
  expect(inspect(new Board())).toBe("Board {}");
});

test("a field below a static instance is checked all the same", () => {
  class Early extends Validated {
    static a = Int().default(1);
    static DEFAULT = new Early();
    static b = Int();
  }
  expect(messageOf(() => Object.assign(new Early(), { b: "" }))).toBe('Early.b must be an integer, got ""');
  expect(v.toObject(Early.DEFAULT)).toEqual({ a: 1 });
});

test("is and Nested also see the fields below their first use", () => {
  class Early extends Validated {
    static a = Int();
    static next = v.Nested(() => Early).optional();
    static SAMPLE = new Early({ a: 1, next: { a: 2 } });
    static b = Int();
  }
  class Flat extends Validated {
    static a = Int();
    static Holder = classOf({ inner: v.Nested(Flat) });
    static verdicts = [v.is(Flat, { a: 1 }), v.is(Flat.Holder, { inner: { a: 1 } })];
    static b = Int();
  }
  const inputs = [{ a: 1 }, { a: 1, b: 2 }];
  expect(Flat.verdicts).toEqual([true, true]);
  expect(inputs.map((data) => v.is(Flat, data))).toEqual([false, true]);
  expect(inputs.map((inner) => v.is(Flat.Holder, { inner }))).toEqual([false, true]);
  expect(inputs.map((next) => v.safeParse(Early, { a: 1, b: 2, next }).success)).toEqual([false, true]);
});

describe("mistakes in a class fail loudly", () => {
  test("an instance field that would replace the accessor", () => {
    class Server extends Validated {
      static port = Int();
      port!: number;
    }
    expectMisuse(() => new Server(), "Cannot redefine property: port");
    expectMisuse(() => v.safeParse(Server, { port: 1 }), "Cannot redefine property: port");
  });

  test.each(["__proto__", "constructor", "toJSON", "invariant"])("a field called %s", (name) => {
    const X = Object.defineProperty(classOf({}), name, { value: Int() });
    expectMisuse(() => new X(), `X cannot have a field called ${name}`);
  });

  test("a forgotten static", () => {
    const make = () =>
      class Server extends Validated {
        port = Int();
      };
    expectMisuse(() => v.parse(make(), {}), 'Server.port lacks "static"');
    // To say more, the constructor would have to be run on trial.
    for (const action of [() => v.parse(make(), { port: 1 }), () => new (make())({ port: 1 })]) {
      expect(messageOf(action)).toBe('Server.port is not a field; does it lack "static"?');
    }
  });

  test("a constructor that keeps the values to itself", () => {
    class Silent extends Job {
      constructor() {
        super();
      }
    }
    class Stubborn extends Job {
      constructor() {
        super({ title: "mine" });
      }
    }
    for (const type of [Silent, Stubborn])
      expectMisuse(() => v.parse(type, { title: "a" }), "must pass its argument on: super(values)");
  });

  test("a descriptor class that was not called", () =>
    expectMisuse(() => new (classOf({ a: Int }))(), "static a = Int()"));

  test("a plain value over an inherited field", () => {
    expectMisuse(() => new (Object.assign(class extends Job {}, { workers: 8 }))(), "must be a descriptor");
  });

  test("a default that its own descriptor refuses", () => {
    expectMisuse(
      () => new (classOf({ a: Int().default(0.5) }))({ a: 1 }),
      "Bad default: X.a must be an integer, got 0.5",
    );
  });

  test("EitherOr of no field", () => {
    for (const other of ["b", "a"])
      expectMisuse(() => new (classOf({ a: v.EitherOr(other) }))(), "is not another field");
  });
});

describe("a constructor of the user's", () => {
  let built = 0;
  class Titled extends Job {
    #serial: number;
    constructor(values: object) {
      super({ title: "untitled", ...values });
      this.#serial = ++built;
      this.workers *= 2;
    }
    get serial() {
      return this.#serial;
    }
  }

  test("may add values and assign fields", () => {
    const job = v.parse(Titled, { other: 1 }, { unknownKeys: "ignore" });
    expect([job.title, job.workers, job.serial]).toEqual(["untitled", 8, built]);
  });

  test("has its refusals reported in place", () => {
    const result = v.safeParse(classOf({ jobs: v.List(v.Nested(Titled)) }), { jobs: [{ workers: 0 }, { workers: 9 }] });
    expect(result).toMatchObject({ issues: [{ path: ["jobs", 0, "workers"] }, { path: ["jobs", 1, "workers"] }] });
  });

  test("runs for a clone without changing its values", () => {
    const copy = v.clone(new Titled({}));
    expect([copy.workers, copy.serial]).toEqual([8, built]);
  });

  test("is not run by is", () => {
    const before = built;
    expect([v.is(Titled, { title: "a" }), built]).toEqual([true, before]);
  });
});

describe("behind a Proxy", () => {
  test("an instance reads, writes and refuses", () => {
    const job = new Proxy(new Job({ title: "a" }), {});
    job.workers = 5;
    refusal(() => v.update(job, { title: "b", workers: 0 }));
    expect(v.toObject(v.clone(job))).toEqual({ title: "a", workers: 5 });
  });

  test("Vue tracks it", () => {
    const team: any = reactive(
      new (classOf({ jobs: v.List(v.Nested(Job)), lead: v.Nested(Job) }))({ jobs: [], lead: { title: "a" } }),
    );
    const seen = new Set();
    effect(() => seen.add(`${team.lead.workers} ${team.lead.ratio}`));
    team.lead.workers = 5;
    refusal(() => (team.lead.workers = 0));
    v.update(team.lead, { ratio: 0.5 });
    expect([...seen]).toEqual(["4 undefined", "5 undefined", "5 0.5"]);
    expect(v.validate(team)).toEqual([]);
  });
});

test.each([
  ["Satisfies", v.Satisfies(() => Promise.resolve(true))],
  ["NotSatisfies", v.NotSatisfies(() => Promise.resolve(false))],
  ["an alternative", Str().or(v.Satisfies(() => Promise.reject(new Error("late"))))],
  ["a descriptor of one's own", new v.Descriptor({ test: () => Promise.resolve(true) })],
])("a Promise from %s is never taken for a yes", (_, a) => {
  const X = classOf({ a });
  const x = new X();
  const ways = [() => (x.a = 1), () => new X({ a: 1 }), () => v.safeParse(X, { a: 1 }), () => v.is(X, { a: 1 })];
  for (const way of ways) expectMisuse(way, "must be synchronous");
  expect(x.a).toBeUndefined();
});

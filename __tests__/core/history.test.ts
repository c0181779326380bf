// The same program gives the same result, whatever else happens in between.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { dump, explain, load, reload } from "validated-descriptors/config";
import { classOf, collectGarbage, seeded } from "../support";

/** Fresh classes for each run, so that the quiet run has no history at all. */
function makeClasses() {
  const Line = classOf({ quantity: v.Int() });
  const Order = classOf({ budget: v.Int(), lines: v.List(v.Nested(Line)) });
  v.rule(
    Order,
    ["lines", "budget"],
    ({ lines, budget }: any) => lines.reduce((sum, line) => sum + line.quantity, 0) > budget && "are over the budget",
  );
  const Shop = classOf({ order: v.Nested(Order) });
  const Settings = classOf({
    a: v.Bool().default(false),
    b: v.Int().default(1),
    d: v.Int().defaultFrom((above) => (above.a ? above.b : 0)),
    user: v.Str().default("postgres"),
    password: v.Str().secret().default("none"),
  });
  return { Order, Shop, Settings };
}

type Classes = ReturnType<typeof makeClasses>;
const orderData = (budget: number) => ({ budget, lines: [{ quantity: 1 }, { quantity: 1 }] });

/** What a program can do. It holds on to one shop, one config and some lines; all other parents are dropped. */
const STEPS: Record<string, (world: any, n: number, classes: Classes) => unknown> = {
  write: ({ lines }, n) => (lines[n % lines.length].quantity = n),
  budget: ({ shop }, n) => (shop.order.budget = n),
  keepLine: ({ lines, shop }, n) => lines.push(shop.order.lines[n % 2]),
  keepOnlyLine: ({ lines }, n, { Order }) => lines.push(v.parse(Order, orderData(n)).lines[0]),
  keepLineOfClone: ({ lines, shop }) => lines.push(v.clone(shop.order, { lines: [...shop.order.lines] }).lines[0]),
  parseAndDrop: ({ shop }, _, { Order }) => v.safeParse(Order, shop.order).success,
  tryOnly: ({ shop }, n, { Order }) => v.is(Order, { ...shop.order, budget: n }),
  shareAndDetach: ({ shop }, n, { Order }) => v.toObject(v.detach(new Order({ ...shop.order, budget: n }))),
  respread: ({ shop }, n) => void (shop.order = { ...shop.order, budget: n }),
  replace: ({ shop }, n) => void (shop.order = orderData(n)),
  dropShop: (world, n, { Shop }) => void (world.shop = new Shop({ order: orderData(n) })),
  patch: ({ shop }, n) => v.safePatch(shop, { order: { budget: n } }),
  batch: ({ shop, lines }, n) => v.batch(shop, () => [(shop.order.budget = n), (lines.at(-1).quantity = n - 2)]),
  assignDerived: ({ config }, n) => (config.d = n),
  reload: ({ config, env }, n) => void reload((Object.assign(env, { B: `${n}` }), config)),
  print: ({ config }, _, { Settings }) => [explain(config), dump(config, "json"), dump(new Settings({}), "json")],
};

function disturb({ Order, Settings }: Classes) {
  for (let n = 0; n < 20; n++) v.snapshot(v.parse(Order, orderData(5)));
  const text = "a: true\nuser: ${password}\npassword: postgres";
  dump(load(Settings, { files: [{ text, format: "yaml" }], interpolation: true }), "json");
}

async function run(program: [string, number][], collectsAt: number[] | undefined) {
  const classes = makeClasses();
  const env = {};
  const world: any = { shop: new classes.Shop({ order: orderData(10) }), env, config: load(classes.Settings, { env }) };
  world.lines = [world.shop.order.lines[0]];
  const log: unknown[] = [];
  for (const [index, [name, n]] of program.entries()) {
    if (collectsAt) disturb(classes);
    if (collectsAt?.includes(index)) await collectGarbage();
    try {
      log.push(STEPS[name]!(world, n, classes));
    } catch (error) {
      if (!(error instanceof v.ValidationError)) throw error;
      log.push(`refused: ${error.message}`);
    }
    log.push(JSON.stringify([world.shop, world.lines, world.config]));
  }
  return log;
}

test("a random program logs the same with collections, other instances and other loads in between", async () => {
  const names = fc.oneof(
    fc.constantFrom(...Object.keys(STEPS)),
    fc.constant("write"),
    fc.constantFrom(...Object.keys(STEPS)),
  );
  const programs = fc.array(fc.tuple(names, fc.integer({ min: 2, max: 15 })), { minLength: 40, maxLength: 40 });
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const quiet = await run(program, undefined);
      expect(await run(program, [15, 30])).toEqual(quiet);
      refused += quiet.filter((entry) => `${entry as string}`.startsWith("refused")).length;
    }),
    { ...seeded(6), endOnFailure: true },
  );
  expect(refused).toBeGreaterThan(20);
});

// A real form is filled in and submitted, and the server decodes what arrives.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { Bool, DateTime, decode, Email, Int, List, Nested, Str, Validated } from "validated-descriptors";
import { withServer } from "./support.mjs";

class Address extends Validated {
  static city = Str();
  static zip = Int();
}
class Line extends Validated {
  static quantity = Int();
  static wrapped = Bool();
}
class Order extends Validated {
  static customer = Str();
  static email = Email().default("shop@example.com");
  static due = DateTime().optional();
  static gift = Bool();
  static newsletter = Bool().default(true);
  static express = Bool();
  static labels = List(Str());
  static billing = Nested(Address).optional();
  static lines = List(Nested(Line));
}

async function respond(request, response) {
  if (request.method === "GET") {
    return response.setHeader("content-type", "text/html").end(readFileSync(new URL("form.html", import.meta.url)));
  }
  const headers = { "content-type": request.headers["content-type"] };
  const form = await new globalThis.Response(await buffer(request), { headers }).formData();
  response.setHeader("content-type", "text/plain; charset=utf-8");
  try {
    response.end(JSON.stringify(decode(Order, form, { form: true })));
  } catch (error) {
    response.end(JSON.stringify(error.message.split("\n")));
  }
}

const UNTOUCHED = {
  customer: "Smith, Ann",
  email: "shop@example.com",
  gift: false,
  newsletter: true,
  express: false,
  labels: ["fragile, glass"],
  lines: [],
};

async function changeEverything(page) {
  await page.fill("[name=due]", "2024-01-31");
  await page.check("[name=gift]");
  await page.uncheck("[name=newsletter]");
  await page.check("[name=express][type=checkbox]");
  await page.selectOption("[name=labels]", ["fragile, glass", "cold"]);
  await page.fill("[name='billing[city]']", "Köln");
  await page.fill("[name='billing[zip]']", "50667");
  for (let line = 0; line < 4; line++) await page.click("#add");
  await page.check("#line-3 [type=checkbox]");
  for (const line of [0, 2]) await page.click(`#line-${line} button`);
}

const CHANGED = {
  ...UNTOUCHED,
  due: "2024-01-31T00:00:00.000Z",
  gift: true,
  newsletter: false,
  express: true,
  labels: ["fragile, glass", "cold"],
  billing: { city: "Köln", zip: 50667 },
  lines: [
    { quantity: 1, wrapped: false },
    { quantity: 3, wrapped: true },
  ],
};

async function leaveGaps(page) {
  await page.fill("[name='billing[city]']", "Köln");
  await page.click("#add");
  await page.fill("#line-0 [type=number]", "");
}

const CASES = [
  [() => {}, UNTOUCHED],
  [(page) => page.selectOption("[name=labels]", []), { ...UNTOUCHED, labels: [] }],
  [changeEverything, CHANGED],
  [leaveGaps, ["Order.billing.zip is required", "Order.lines[0].quantity is required"]],
];

export default async function check(browser) {
  await withServer(respond, async (origin) => {
    const page = await browser.newPage();
    for (const button of ["#send", "#send-multipart"]) {
      for (const [fillIn, expected] of CASES) {
        await page.goto(origin);
        await fillIn(page);
        const [answer] = await Promise.all([page.waitForResponse(`${origin}/order`), page.click(button)]);
        assert.deepEqual(await answer.json(), expected);
        await page.waitForURL(`${origin}/order`);
      }
    }
    await page.close();
  });
}

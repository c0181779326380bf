// A React form edits a nested list, shows a refused write beside its field, and undoes. Only the changed row renders.
import assert from "node:assert/strict";
import { bundle, withServer } from "./support.mjs";

/** What the inputs show, what the order holds, and the components that have rendered since the last call. */
const stateOf = (page) =>
  page.evaluate(() => ({
    shown: Array.from(document.querySelectorAll("li"), (row) => {
      const [input, alert] = [row.querySelector("input"), row.querySelector("[role=alert]")];
      return `${input.ariaLabel} ${input.value}${alert ? ` (${alert.textContent})` : ""}`;
    }).join(", "),
    stored: globalThis.order.parcels.flatMap(({ lines }) => lines.map((line) => line.quantity)).join(" "),
    rendered: globalThis.renders.splice(0).join(" "),
  }));

export default async function check(browser) {
  const script = await bundle("react.page.jsx", { jsx: "automatic" });
  function respond({ url }, response) {
    if (url === "/page.js") return response.setHeader("content-type", "text/javascript").end(script);
    response.setHeader("content-type", "text/html").end('<main></main><script type="module" src="/page.js"></script>');
  }
  await withServer(respond, async (origin) => {
    const page = await browser.newPage();
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
    const expect = async (shown, stored, rendered) =>
      assert.deepEqual(await stateOf(page), { shown, stored, rendered });
    const click = (name) => page.getByRole("button", { name }).click();
    const fill = (product, text) => page.getByRole("textbox", { name: product }).fill(text);

    await page.goto(origin);
    await page.waitForSelector("li");
    await expect("Toner 1, Paper 1, Pens 1, Tea 1, Cups 1", "1 1 1 1 1", "Office Toner Paper Pens Kitchen Tea Cups");

    await fill("Paper", "5");
    await expect("Toner 1, Paper 5, Pens 1, Tea 1, Cups 1", "1 5 1 1 1", "Office Paper");

    await fill("Tea", "0");
    await expect("Toner 1, Paper 5, Pens 1, Tea 0 (must be greater than 0), Cups 1", "1 5 1 1 1", "Tea");
    await fill("Tea", "13");
    await expect("Toner 1, Paper 5, Pens 1, Tea 13 (would have 21 items of 20), Cups 1", "1 5 1 1 1", "Tea");
    await fill("Tea", "12");
    await expect("Toner 1, Paper 5, Pens 1, Tea 12, Cups 1", "1 5 1 12 1", "Kitchen Tea");

    await click("Remove Toner");
    await expect("Paper 5, Pens 1, Tea 12, Cups 1", "5 1 12 1", "Office");

    await click("Undo");
    await expect("Toner 1, Paper 5, Pens 1, Tea 12, Cups 1", "1 5 1 12 1", "Office Toner");
    await click("Undo");
    await expect("Toner 1, Paper 5, Pens 1, Tea 1, Cups 1", "1 5 1 1 1", "Kitchen Tea");
    await click("Undo");
    await expect("Toner 1, Paper 1, Pens 1, Tea 1, Cups 1", "1 1 1 1 1", "Office Paper");

    // The row that undo brought back is under the order's rule again.
    await fill("Toner", "17");
    await expect("Toner 17 (would have 21 items of 20), Paper 1, Pens 1, Tea 1, Cups 1", "1 1 1 1 1", "Toner");

    assert.deepEqual(complaints, []);
    await page.close();
  });
}

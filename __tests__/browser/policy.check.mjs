// The main entry in a page, with and without a Content Security Policy.
import assert from "node:assert/strict";
import { bundle, withServer } from "./support.mjs";

const VIOLATIONS = { "/": [], "/strict": ["eval"], "/strict?off": [] };

export default async function check(browser) {
  const script = await bundle("policy.page.mjs");
  function respond({ url }, response) {
    if (url === "/page.js") return response.setHeader("content-type", "text/javascript").end(script);
    if (url.startsWith("/strict")) response.setHeader("content-security-policy", "script-src 'self'");
    response.setHeader("content-type", "text/html").end('<script type="module" src="/page.js"></script>');
  }
  await withServer(respond, async (origin) => {
    for (const [path, violations] of Object.entries(VIOLATIONS)) {
      const page = await browser.newPage();
      page.on("pageerror", (error) => console.error(error));
      await page.goto(origin + path);
      await page.waitForSelector("title", { state: "attached" });
      assert.deepEqual(JSON.parse(await page.title()), {
        decoded: ['{"sentAt":"2024-01-31T00:00:00.000Z","job":{"workers":3},"files":[]}', ["a.txt"]],
        refused: "ValidationError: Job.workers must be between 1 and 16, got 0",
        json: '{"workers":2}',
        verdicts: [true, false],
        path: "TypeError: Path descriptors need a file system: Node.js 20.16 or later, Bun or Deno, not a browser",
        violations,
      });
      await page.close();
    }
  });
}

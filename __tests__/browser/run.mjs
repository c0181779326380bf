// Bundles the built main entry without polyfills and runs it in Chromium, with and without a Content Security Policy.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const candidates = [
  process.env.CHROMIUM,
  ...["chromium", "chromium-browser", "google-chrome"].flatMap(onPath),
  chromium.executablePath(),
];
const executablePath = candidates.find((path) => path && existsSync(path));
assert(executablePath, "Chromium was not found. Install it, or set CHROMIUM to its path.");

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL("page.mjs", import.meta.url))],
  bundle: true,
  platform: "browser",
  format: "esm",
  write: false,
  // Not the repository's tsconfig, whose paths lead to the source.
  tsconfigRaw: {},
});

const server = createServer(({ url }, response) => {
  if (url === "/page.js") return response.setHeader("content-type", "text/javascript").end(outputFiles[0].text);
  if (url.startsWith("/strict")) response.setHeader("content-security-policy", "script-src 'self'");
  response.setHeader("content-type", "text/html").end('<script type="module" src="/page.js"></script>');
}).listen(0, "127.0.0.1");
await once(server, "listening");

const browser = await chromium.launch({ executablePath });
try {
  const PAGES = { "/": [], "/strict": ["eval"], "/strict?off": [] };
  for (const [path, violations] of Object.entries(PAGES)) {
    const page = await browser.newPage();
    page.on("pageerror", (error) => console.error(error));
    await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
    await page.waitForSelector("title", { state: "attached" });
    assert.deepEqual(JSON.parse(await page.title()), {
      decoded: ['{"sentAt":"2024-01-31T00:00:00.000Z","job":{"workers":3},"files":[]}', ["a.txt"]],
      refused: "ValidationError: Job.workers must be between 1 and 16, got 0",
      json: '{"workers":2}',
      verdicts: [true, false],
      path: "TypeError: Path descriptors need a file system: Node.js 20.16 or later, Bun or Deno, not a browser",
      violations,
    });
    console.log(`ok ${path} in Chromium ${browser.version()}`);
  }
} finally {
  await browser.close();
  server.close();
}

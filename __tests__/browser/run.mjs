// Starts Chromium and gives it to the default export of every *.check.mjs beside this file.
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const candidates = [
  process.env.CHROMIUM,
  ...["chromium", "chromium-browser", "google-chrome"].flatMap(onPath),
  chromium.executablePath(),
];
const executablePath = candidates.find((path) => path && existsSync(path));
assert(executablePath, "Chromium was not found. Install it, or set CHROMIUM to its path.");

const checks = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".check.mjs"));
const browser = await chromium.launch({ executablePath });
try {
  for (const name of checks.sort()) {
    const { default: check } = await import(`./${name}`);
    await check(browser);
    console.log(`ok ${name} in Chromium ${browser.version()}`);
  }
} finally {
  await browser.close();
}

import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** A script beside this file with the built main entry, bundled for a browser without polyfills. */
export async function bundle(name, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(name, import.meta.url))],
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
    // Not the repository's tsconfig, whose paths lead to the source.
    tsconfigRaw: {},
    ...options,
  });
  return outputFiles[0].text;
}

/** Runs a server on a free local port for as long as `use` runs, which is given its origin. */
export async function withServer(respond, use) {
  const server = createServer(respond).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

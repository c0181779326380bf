// Not a released program. The gallery's porting example imports this path, so here it leads to the installed command.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

export function run(args: string[]): Promise<{ stdout: string; stderr: string; status: number | null }> {
  const command = join(process.cwd(), "node_modules/.bin/validated-descriptors");
  return Promise.resolve(spawnSync(process.execPath, [command, ...args], { encoding: "utf8" }));
}

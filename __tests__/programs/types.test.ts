import { spawnSync } from "node:child_process";
import { ROOT } from "../support";

test.each(["__tests__/types", "__tests__", "examples"])(
  "%s compiles, and each @ts-expect-error has its error",
  (project) => {
    const tsc = require.resolve("typescript/bin/tsc");
    const { stdout, status } = spawnSync(process.execPath, [tsc, "--noEmit", "--project", project], {
      cwd: ROOT,
      encoding: "utf8",
    });
    expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
  },
);

// The package's `bin`.
import { run } from "./command";

// A reader such as `head` may stop before the end.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`The module could not be printed (${error.code})\n`);
  process.exitCode = 2;
});

void run(process.argv.slice(2)).then(({ status, stdout, stderr }) => {
  process.exitCode = status;
  process.stdout.write(stdout);
  process.stderr.write(stderr);
});

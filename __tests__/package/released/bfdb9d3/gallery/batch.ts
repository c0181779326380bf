import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ExistingPath, InRange, Int, MadePath, update, Validated } from "validated-descriptors";
import { attempt, inTemporaryFolder } from "./support";

/** Writes the most frequent words of each text in one folder to a file in another. */
class BatchProcessor extends Validated<typeof BatchProcessor> {
  static inputDir = ExistingPath();
  static outputDir = MadePath();
  static top = Int().and(InRange(1, 16)).default(4);

  run(): void {
    for (const name of readdirSync(this.inputDir).sort()) {
      const counts = new Map<string, number>();
      for (const word of readFileSync(join(this.inputDir, name), "utf8").match(/\p{L}+/gu) ?? []) {
        counts.set(word, (counts.get(word) ?? 0) + 1);
      }
      const ranking = [...counts].sort((a, b) => b[1] - a[1]).slice(0, this.top);
      writeFileSync(join(this.outputDir, name), ranking.map(([word, count]) => `${word} ${count}`).join(", "));
    }
  }
}

inTemporaryFolder(() => {
  mkdirSync("texts");
  writeFileSync("texts/fruit.txt", "pear fig pear plum fig pear");
  writeFileSync("texts/weather.txt", "rain sun rain wind wind rain rain");

  const job = new BatchProcessor();
  attempt('job.inputDir = "txets"', () => (job.inputDir = "txets"));
  attempt('job.inputDir = "texts"', () => (job.inputDir = "texts"));
  attempt('job.outputDir = "texts/fruit.txt"', () => (job.outputDir = "texts/fruit.txt"));
  attempt('update(job, { outputDir: "scratch", top: 0 })', () => update(job, { outputDir: "scratch", top: 0 }));
  console.log(`The refused update left a folder behind: ${existsSync("scratch")}`);
  attempt('job.outputDir = "out/run-1"', () => (job.outputDir = "out/run-1"));
  attempt("job.top = 2", () => (job.top = 2));

  job.run();
  for (const name of readdirSync(job.outputDir).sort()) {
    console.log(`${job.outputDir}/${name}: ${readFileSync(join(job.outputDir, name), "utf8")}`);
  }
});

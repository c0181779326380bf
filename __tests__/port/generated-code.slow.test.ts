// Generated code from the translated subset has to give what Python gave, or be a TODO.
import { parse } from "validated-descriptors";
import { useFolder } from "../support";
import { moduleOfExpressions, ported, recorded } from "./support";

const { file } = useFolder();

function answerOf(read: () => unknown, expected: any): unknown {
  try {
    const value = read();
    if (typeof value !== "number") return value;
    return Number.isFinite(value) ? value + 0 : { float: value > 0 ? "inf" : "-inf" };
  } catch (error) {
    // Only the messages that the Python code itself words are recorded.
    return { raises: expected?.raises === "" && !(error instanceof TypeError) ? "" : (error as Error).message };
  }
}

test("generated properties give Python's values and raise where Python does", async () => {
  const [data, ...cases] = recorded("expressions.jsonl");
  const { module, todos } = await ported(file("a.py", moduleOfExpressions()));
  const samples = data.samples.map((sample: object) => parse(module.Sample, sample));
  const translated = cases.flatMap(([body, answers]: [string, unknown[]], index: number) => {
    if (!(`p${index}` in samples[0])) return [];
    const found = samples.map((sample: any, each: number) => answerOf(() => sample[`p${index}`], answers[each]));
    expect([body, found]).toEqual([body, answers.map((answer) => (answer === 0 ? 0 : answer))]);
    return body;
  });
  expect(translated.length + todos.length).toBe(cases.length);
  expect(translated.length).toBeGreaterThan(0.9 * cases.length);
});

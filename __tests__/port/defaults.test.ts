// Defaults that are more than literals.
import { useFolder } from "../support";
import { ported } from "./support";

const { file } = useFolder();

test.each([
  ['os.path.basename(__file__)[: -len(".py")]', "run"],
  ['" A,b ".strip().lower().split(",")', ["a", "b"]],
  ['[f"gpu{n}" for n in range(2)]', ["gpu0", "gpu1"]],
  ["half(7) if 1 < 2 <= 2 else 0", 3],
  ["7.5 // 2 + -7.5 % 2", 3.5],
  ['", ".join(sorted({"b", "a"}))', "a, b"],
])("the default %s is worked out by the same translator", async (text, value) => {
  const heading = "import os\ndef half(n):\n  return n // 2\n";
  const { module, todos, code } = await ported(file("run.py", `${heading}class A:\n  a: Any = ${text}`));
  expect([new module.A().a, todos, code.includes("function ")]).toEqual([value, [], false]);
});

test("a default that reads a variable does so where the program runs", async () => {
  const lines = ['port: int = int(os.getenv("PORTED_PORT", "80"))', 'user: str = os.environ.get("PORTED_USER")'];
  process.env.PORTED_USER = "tulip";
  try {
    const { module, todos, code } = await ported(file("a.py", `import os\nclass A:\n  ${lines.join("\n  ")}`));
    expect([{ ...new module.A() }, todos, code.includes("tulip")]).toEqual([{ port: 80, user: "tulip" }, [], false]);
    delete process.env.PORTED_USER;
    expect(new module.A().user).toBe(null);
  } finally {
    delete process.env.PORTED_USER;
  }
});

test.each([
  ["calls itself", "def f(n):\n  return f(n)"],
  ["divides by zero", "def f(n):\n  return n / 0"],
  ["has a decorator", "@other\ndef f(n):\n  return n"],
  ["reads a variable before it is assigned", "m = 1\ndef f(n):\n  k = m\n  m = 2\n  return k"],
  ["leaves the integers that a number holds", "def f(n):\n  return (n + 9) ** 20"],
])("a default from a function that %s is a TODO", async (_, text) => {
  const { todos } = await ported(file("a.py", `${text}\nclass A:\n  a: int = f(1)`));
  expect(todos.map(({ original }) => original)).toEqual(["f(1)"]);
});

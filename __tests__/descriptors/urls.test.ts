import { Url } from "validated-descriptors";

test.each([
  "sqlite:////data/my app.db",
  "mssql+pyodbc://h/db?driver=ODBC Driver 18",
  `data:,${"a".repeat(10_000)}`,
  `https://a.example/${"a".repeat(10_000)}`,
])("URL %# is accepted", (text) => expect(Url().is(text)).toBe(true));

test.each([
  "http://a.example/my app",
  "postgresql://my host/db",
  "sqlite:///a.db ",
  "sqlite:///a.db # the database",
  "sqlite:///a\tb.db",
  "redis://a/0 redis://b/0",
  "note: see the manual",
])("%j is refused", (text) => expect(Url().is(text)).toBe(false));

test("an endless host is refused before it is parsed", () => {
  const host = Array.from({ length: 20_000 }, (_, n) => String.fromCodePoint(0x4e00 + n)).join("");
  const parser = jest.spyOn(globalThis, "URL");
  for (const start of ["https://", "http:", "WS:\\\\user@", "file://"])
    expect(Url().is(`${start}${host}/a`)).toBe(false);
  expect(parser).not.toHaveBeenCalled();
  parser.mockRestore();
});

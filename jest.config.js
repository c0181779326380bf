const shared = {
  testEnvironment: "node",
  // Each file is compiled alone, for speed. types.test.ts runs the type checker over all of them.
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "__tests__/tsconfig.json" }] },
  moduleNameMapper: {
    "^validated-descriptors$": "<rootDir>/lib/index.ts",
    "^validated-descriptors/config$": "<rootDir>/lib/config/index.ts",
  },
  // In Jest's sandbox each look-up of a global is slow. As local variables, these halve the time of the property tests.
  sandboxInjectedGlobals: "Array JSON Map Math Number Object Reflect RegExp Set String Symbol WeakMap".split(" "),
  modulePathIgnorePatterns: ["<rootDir>/__tests__/benchmarks/"],
};

/** The tests that start other programs or run compilers. */
const SLOW = String.raw`/__tests__/(?:programs|compilers)/.*\.test\.ts$|\.slow\.test\.ts$`;

/** These folders test the reading of text, which code generation hardly touches. Their second run is in the slow script. */
const READING = String.raw`/__tests__/(?:config|reading)/.*\.test\.ts$`;

const ALL = String.raw`/__tests__/.*\.test\.ts$`;

/** Each test runs twice: with generated code and without. */
const withoutGeneration = (displayName, testRegex, ignored) => ({
  ...shared,
  displayName,
  testRegex,
  setupFiles: ["<rootDir>/__tests__/support/no-generation.ts"],
  // The setting does not reach a program that a test starts, and does not change what `port` writes.
  testPathIgnorePatterns: [
    ...ignored,
    "<rootDir>/__tests__/programs/",
    "<rootDir>/__tests__/port/",
    "/bundled\\.slow\\.",
  ],
});

module.exports = {
  testTimeout: 120_000,
  collectCoverageFrom: ["lib/**/*.ts"],
  projects: [
    { ...shared, displayName: "quick", testRegex: ALL, testPathIgnorePatterns: [SLOW] },
    withoutGeneration("quick-no-compile", ALL, [SLOW, READING]),
    { ...shared, displayName: "slow", testRegex: SLOW },
    withoutGeneration("slow-no-compile", [SLOW, READING], []),
  ],
};

const shared = {
  testEnvironment: "node",
  // Each file is compiled alone, for speed. types.test.ts runs the type checker over all of them.
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "__tests__/tsconfig.json" }] },
  moduleNameMapper: {
    "^validated-descriptors$": "<rootDir>/lib/index.ts",
    "^validated-descriptors/config$": "<rootDir>/lib/config/index.ts",
  },
  modulePathIgnorePatterns: ["<rootDir>/__tests__/benchmarks/"],
};

/** The tests that start other programs or run compilers. */
const SLOW = String.raw`/__tests__/(?:programs|compilers)/.*\.test\.ts$|\.slow\.test\.ts$`;

/** Two projects run the same tests: with generated code and without. */
const projectsFor = (name, testRegex, ignored) => [
  { ...shared, displayName: name, testRegex, testPathIgnorePatterns: ignored },
  {
    ...shared,
    displayName: `${name}-no-compile`,
    testRegex,
    setupFiles: ["<rootDir>/__tests__/support/no-generation.ts"],
    // The setting does not reach a program that a test starts, and does not change what `port` writes.
    testPathIgnorePatterns: [...ignored, "<rootDir>/__tests__/programs/", "<rootDir>/__tests__/port/"],
  },
];

module.exports = {
  testTimeout: 120_000,
  collectCoverageFrom: ["lib/**/*.ts"],
  projects: [...projectsFor("quick", String.raw`/__tests__/.*\.test\.ts$`, [SLOW]), ...projectsFor("slow", SLOW, [])],
};

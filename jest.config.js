const shared = {
  testEnvironment: "node",
  // Each file is compiled alone, for speed. types.test.ts runs the type checker over all of them.
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "__tests__/tsconfig.json" }] },
  moduleNameMapper: {
    "^validated-descriptors$": "<rootDir>/lib/index.ts",
    "^validated-descriptors/config$": "<rootDir>/lib/config/index.ts",
  },
  modulePathIgnorePatterns: ["<rootDir>/__tests__/benchmarks/"],
  testMatch: ["<rootDir>/__tests__/**/*.test.ts"],
};

// They start programs of their own, which neither a setting nor a mapping would reach.
const withoutPrograms = { ...shared, testPathIgnorePatterns: ["<rootDir>/__tests__/programs/"] };

// The command is a bundle of its own, which keeps its names and writes the same text with or without generated code.
const ofTheLibrary = {
  ...withoutPrograms,
  testPathIgnorePatterns: [...withoutPrograms.testPathIgnorePatterns, "<rootDir>/__tests__/port/"],
};

/** The same tests on dist/, whose internal names the build has shortened. */
const built = {
  ...ofTheLibrary,
  displayName: "built",
  moduleNameMapper: {
    "^validated-descriptors$": "<rootDir>/dist/index.cjs",
    "^validated-descriptors/config$": "<rootDir>/dist/config.cjs",
  },
};

const source = [
  { ...shared, displayName: "compiled" },
  { ...ofTheLibrary, displayName: "general", setupFiles: ["<rootDir>/__tests__/support/no-generation.ts"] },
];

module.exports = {
  testTimeout: 120_000,
  collectCoverageFrom: ["lib/**/*.ts"],
  projects: process.argv.includes("--selectProjects=built") ? [built] : source,
};

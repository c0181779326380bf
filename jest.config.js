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

module.exports = {
  testTimeout: 120_000,
  collectCoverageFrom: ["lib/**/*.ts"],
  projects: [
    { ...shared, displayName: "compiled" },
    {
      ...shared,
      displayName: "general",
      setupFiles: ["<rootDir>/__tests__/support/no-generation.ts"],
      // These start programs of their own, which the setting would not reach.
      testPathIgnorePatterns: ["<rootDir>/__tests__/programs/"],
    },
  ],
};

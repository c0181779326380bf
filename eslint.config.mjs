import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "coverage", "**/node_modules"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ["examples/**/*.ts", "__tests__/**/*.ts"],
    // Node's types declare `path.resolve` as a method, although it needs no `this`.
    rules: { "@typescript-eslint/unbound-method": "off" },
  },
  {
    files: ["__tests__/**/*.ts"],
    rules: {
      // Both object to `interface X extends Fields<typeof X> {}`, which some tests use.
      "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "with-single-extends" }],
      "@typescript-eslint/no-unsafe-declaration-merging": "off",
    },
  },
  {
    // Tests pass values of the wrong type on purpose, and need no annotations.
    files: ["__tests__/**/*.ts"],
    rules: Object.fromEntries(
      [
        "explicit-any",
        "unsafe-argument",
        "unsafe-assignment",
        "unsafe-call",
        "unsafe-member-access",
        "unsafe-return",
      ].map((rule) => [`@typescript-eslint/no-${rule}`, "off"]),
    ),
  },
  {
    files: ["**/*.{js,mjs}"],
    extends: [tseslint.configs.recommended],
    languageOptions: {
      globals: Object.fromEntries(
        ["console", "document", "module", "performance", "process", "URL"].map((name) => [name, "readonly"]),
      ),
    },
  },
);

// The compilers and settings under which a class must mean the same.
import * as swc from "@swc/core";
import { transformSync } from "esbuild";
import ts from "typescript";

export interface Compiler {
  tool: "tsc" | "esbuild" | "swc";
  target: "es2017" | "es2022";
  define: boolean;
  legacy: boolean;
  minify?: boolean;
  keepNames?: boolean;
}

const both = [false, true];
const targets = ["es2017", "es2022"] as const;

export const COMPILERS: Compiler[] = both.flatMap((legacy) =>
  targets.flatMap((target): Compiler[] => [
    ...both.flatMap((define) => (["tsc", "swc"] as const).map((tool) => ({ tool, target, define, legacy }))),
    { tool: "esbuild", target, define: false, legacy },
    ...both.flatMap((minify) =>
      both.map((keepNames) => ({ tool: "esbuild" as const, target, define: true, legacy, minify, keepNames })),
    ),
  ]),
);

export function compile(source: string, { tool, target, define, legacy, minify, keepNames }: Compiler): string {
  const compilerOptions = { useDefineForClassFields: define, experimentalDecorators: legacy };
  if (tool === "tsc") {
    const level = target === "es2017" ? ts.ScriptTarget.ES2017 : ts.ScriptTarget.ES2022;
    return ts.transpileModule(source, { compilerOptions: { ...compilerOptions, target: level } }).outputText;
  }
  if (tool === "esbuild") {
    const options = { target, minify, keepNames, tsconfigRaw: { compilerOptions } };
    return transformSync(source, { loader: "ts", format: "iife", ...options }).code;
  }
  const decorators = legacy ? { legacyDecorator: true } : { decoratorVersion: "2022-03" as const };
  return swc.transformSync(source, {
    swcrc: false,
    jsc: {
      target,
      parser: { syntax: "typescript", decorators: true },
      transform: { useDefineForClassFields: define, ...decorators },
    },
  }).code;
}

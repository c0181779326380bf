// From Python files to the declarations of the output.
import { isFolder, PortError } from "../input";
import { comments, type Todo } from "../output/comment-text";
import { Output } from "../output/output";
import { declareParser } from "./argparse/parser-class";
import { parsersOf } from "./argparse/parsers";
import { HELPERS } from "./expressions/helpers";
import { Project } from "./project/project";
import { ClassReader } from "./read/classes";
import { closingNotesOf, headingOf } from "./read/rest-of-module";
import { ClassWriter } from "./write/class-code";
import { declareEnum } from "./write/enum-code";

function nothingToPort(paths: readonly string[], project: Project, leftOut: readonly Todo[]): PortError {
  const foreign = leftOut.find(({ reason }) => reason.includes("traitlets"));
  if (foreign) return new PortError(`${foreign.file}:${foreign.line}: ${foreign.reason}`);
  const subject = paths.length > 1 ? "the files have" : `the ${isFolder(paths[0]!) ? "folder" : "file"} has`;
  const message = `${paths.join(", ")}: ${subject} no class${leftOut.length > 0 ? " with fields" : ""} to port`;
  return project.failures[0] ?? new PortError(message);
}

/** Ports every class of the files and folders, and what those need of the modules that they import. */
export function portPython(paths: readonly string[], root: string | undefined): { output: Output; inputs: string[] } {
  const output = new Output(HELPERS);
  const project = new Project(paths, root, output);
  const { models, enumerations, leftOut } = new ClassReader(project, project.inputs);
  const parsers = new Map(project.inputs.map((module) => [module, parsersOf(module)]));
  const hasParsers = [...parsers.values()].some((some) => some.length > 0);
  if (models.length + enumerations.length === 0 && !hasParsers) throw nothingToPort(paths, project, leftOut);
  new ClassWriter(models, output).writeAll();
  for (const [{ source }, some] of parsers) {
    const isOnlyOne = some.filter(({ isSubcommand }) => !isSubcommand).length === 1;
    for (const parser of some) declareParser(parser, source.path, isOnlyOne);
  }
  for (const enumeration of enumerations) declareEnum(enumeration, output);

  for (const todo of leftOut) output.remark(todo.file!, [todo]);
  const porting = new Set([...models, ...enumerations].map(({ scope }) => scope.module));
  for (const module of new Set([...project.inputs, ...porting])) {
    const isWhole = project.inputs.includes(module) && (porting.has(module) || parsers.get(module)!.length > 0);
    const notes = closingNotesOf(module).filter((note) => typeof note !== "string" || isWhole);
    output.remark(module.source.path, notes);
  }
  project.reportCycles();
  for (const { source } of project.modules) {
    output.add({ home: source.path, section: "heading", print: (todos) => comments(headingOf(source), todos) });
  }
  return { output, inputs: project.modules.map(({ source }) => source.path) };
}

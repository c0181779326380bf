// From Python files to the declarations of the output.
import { isFolder, PortError } from "../input";
import { comments } from "../output/comment-text";
import { Output } from "../output/output";
import { HELPERS } from "./expressions/helpers";
import { Project } from "./project/project";
import { ClassReader } from "./read/classes";
import { closingNotesOf, headingOf } from "./read/rest-of-module";
import { ClassWriter } from "./write/class-code";
import { declareEnum } from "./write/enum-code";

function nothingToPort(paths: readonly string[], project: Project, hasClasses: boolean): PortError {
  const subject = paths.length > 1 ? "the files have" : `the ${isFolder(paths[0]!) ? "folder" : "file"} has`;
  const message = `${paths.join(", ")}: ${subject} no class${hasClasses ? " with fields" : ""} to port`;
  return project.failures[0] ?? new PortError(message);
}

/** Ports every class of the files and folders, and what those need of the modules that they import. */
export function portPython(paths: readonly string[], root: string | undefined): { output: Output; inputs: string[] } {
  const output = new Output(HELPERS);
  const project = new Project(paths, root, output);
  const { models, enumerations, leftOut } = new ClassReader(project, project.inputs);
  if (models.length + enumerations.length === 0) throw nothingToPort(paths, project, leftOut.length > 0);
  new ClassWriter(models, output).writeAll();
  for (const enumeration of enumerations) declareEnum(enumeration, output);

  for (const todo of leftOut) output.remark(todo.file!, [todo]);
  const porting = new Set([...models, ...enumerations].map(({ scope }) => scope.module));
  for (const module of new Set([...project.inputs, ...porting])) {
    const isWhole = project.inputs.includes(module) && porting.has(module);
    const notes = closingNotesOf(module).filter((note) => typeof note !== "string" || isWhole);
    output.remark(module.source.path, notes);
  }
  project.reportCycles();
  for (const { source } of project.modules) {
    output.add({ home: source.path, section: "heading", print: (todos) => comments(headingOf(source), todos) });
  }
  return { output, inputs: project.modules.map(({ source }) => source.path) };
}

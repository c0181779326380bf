// Whether a class is a structured config.
import type { Model } from "../records";
import type { Scope } from "../scope";

const IMPORTS = /^(?:omegaconf|hydra)(?:$|[._])/;

const importsIt = ({ bindings, stars }: Scope): boolean =>
  [...bindings.values(), ...stars].some((binding) => binding.kind === "import" && IMPORTS.test(binding.from));

/** Whether the class is one that OmegaConf can take, in an application that imports it or Hydra. */
export const usesOmegaConf = ({ flavour, scope }: Model): boolean =>
  (flavour === "dataclass" || flavour === "attrs") && [scope.module, ...scope.application.inputs].some(importsIt);

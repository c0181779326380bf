import { useFolder } from "../../support";
import { expectAnswers, trees } from "./oracle";

const folder = useFolder();

test("generated trees give what Hydra gives", () => expectAnswers(trees.slice(3), folder));

import { useFolder } from "../../support";
import { expectAnswers, trees } from "./oracle";

const folder = useFolder();

test("the trees of trees.yaml give what Hydra gives", () => expectAnswers(trees.slice(0, 3), folder));

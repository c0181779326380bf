import { configure } from "validated-descriptors";

configure({ compile: false });

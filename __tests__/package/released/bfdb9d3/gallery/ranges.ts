import { GreaterThan, InRange, NotZero, Validated } from "validated-descriptors";
import { attempt } from "./support";

class Polygon extends Validated<typeof Polygon> {
  static corners = GreaterThan(2);
  static quadrant = InRange(1, 4);
  static scale = NotZero();
}

const shape = new Polygon();
attempt("corners = 3", () => (shape.corners = 3));
attempt("corners = 2", () => (shape.corners = 2));
attempt("quadrant = 4", () => (shape.quadrant = 4));
attempt("quadrant = 5", () => (shape.quadrant = 5));
attempt("scale = -0.5", () => (shape.scale = -0.5));
attempt("scale = 0", () => (shape.scale = 0));
console.log(shape);

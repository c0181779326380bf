import { clone, freeze, InRange, Int, observe, update, Validated } from "validated-descriptors";
import { attempt } from "./support";

const Hour = Int().and(InRange(0, 24));

class Booking extends Validated<typeof Booking> {
  static from = Hour;
  static to = Hour;

  invariant(): string | undefined {
    return this.from < this.to ? undefined : `it cannot end at ${this.to} if it starts at ${this.from}`;
  }
}

const booking = new Booking({ from: 9, to: 11 });
observe(booking, ({ field, previous, value }) => console.log(`observed  ${field}: ${previous} -> ${value}`));

attempt("from = 14", () => (booking.from = 14));
attempt("update(booking, { from: 14, to: 16 })", () => update(booking, { from: 14, to: 16 }));
attempt("clone(booking, { to: 8 })", () => clone(booking, { to: 8 }));
freeze(booking);
attempt("to = 17, once frozen", () => (booking.to = 17));
console.log(booking);

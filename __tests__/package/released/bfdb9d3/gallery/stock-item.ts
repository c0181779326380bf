import { ValidNumber, ValidString } from "validated-descriptors";
import { attempt } from "./support";

@ValidString("name", { emptyAllowed: false })
@ValidString("productId", { emptyAllowed: false, regex: /[A-Z]{3}\d{4}$/ })
@ValidString("category", { acceptable: ["Consumables", "Hardware", "Software", "Media"] })
@ValidNumber("price", { minimum: 0, maximum: 1e6 })
@ValidNumber("quantity", { minimum: 1, maximum: 1000 })
class StockItem {
  constructor(
    public name: string,
    public productId: string,
    public category: string,
    public price: number,
    public quantity: number,
  ) {}

  get value(): number {
    return this.price * this.quantity;
  }
}

const item = new StockItem("Toner", "TON2210", "Consumables", 45, 3);
attempt("quantity += 1", () => (item.quantity += 1));
attempt("quantity = -2", () => (item.quantity = -2));
attempt("price = 2e6", () => (item.price = 2e6));
attempt('name = ""', () => (item.name = ""));
attempt('productId = "TO221"', () => (item.productId = "TO221"));
attempt("a new item among Groceries", () => new StockItem("Tea", "TEA0001", "Groceries", 3, 10));
console.log(`${item.quantity} of ${item.name} are worth ${item.value}`);

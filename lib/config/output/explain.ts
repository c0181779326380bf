import { oneLine, SECRET, show, showPath } from "../../core/show";
import { loadRecordOf } from "../loaded";
import { labelOf, partOf, type Trace } from "../provenance/trace";
import { visitValues } from "../provenance/values";
import { withheldTestOf } from "../provenance/withheld";
import { table } from "./table";

/** Unlike in a message, a string is shown whole: the end of a path is what matters. */
export const showValue = (value: unknown): string =>
  typeof value === "string" ? oneLine(JSON.stringify(value), 300) : show(value, true);

/** A table of every field of a loaded configuration, its value and where that came from. Secrets are masked. */
export function explain(config: object): string {
  const rows = [["Field", "Value", "Source"]];
  const wasWithheld = withheldTestOf(config);
  const isClosed = ({ withheld }: Trace): boolean => withheld;
  visitValues(config, loadRecordOf("explain", config).trace, partOf, isClosed, (visit) => {
    const { path, value, trace, secret, whole } = visit;
    if (!whole) return;
    const unchanged = trace && Object.is(trace.value, value);
    const isMasked = secret || (unchanged ? trace.withheld : wasWithheld(value));
    const shown = value === undefined ? "(unset)" : isMasked ? SECRET : showValue(value);
    rows.push([showPath("", path), shown, unchanged ? labelOf(trace) : "assigned after loading"]);
  });
  return table(rows);
}

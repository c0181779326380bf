// A time as Python's `strftime` writes it, in the local zone and with English names.
const MONTHS = "January February March April May June July August September October November December".split(" ");
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const SHORTHANDS: Record<string, string | undefined> = { F: "%Y-%m-%d", T: "%H:%M:%S", D: "%m/%d/%y", R: "%H:%M" };

const padded = (number: number, width = 2): string => `${number}`.padStart(width, "0");

function codesOf(time: Date): Record<string, string | undefined> {
  const [year, month, day, hour] = [time.getFullYear(), time.getMonth(), time.getDate(), time.getHours()];
  return {
    Y: `${year}`,
    y: padded(year % 100),
    m: padded(month + 1),
    B: MONTHS[month],
    b: MONTHS[month]!.slice(0, 3),
    d: padded(day),
    j: padded((Date.UTC(year, month, day) - Date.UTC(year, 0, 0)) / 86_400_000, 3),
    A: DAYS[time.getDay()],
    a: DAYS[time.getDay()]!.slice(0, 3),
    w: `${time.getDay()}`,
    H: padded(hour),
    I: padded(hour % 12 || 12),
    p: hour < 12 ? "AM" : "PM",
    M: padded(time.getMinutes()),
    S: padded(time.getSeconds()),
    f: padded(time.getMilliseconds() * 1000, 6),
    s: `${Math.floor(time.getTime() / 1000)}`,
    // Hydra's time knows no zone.
    z: "",
    Z: "",
    "%": "%",
  };
}

/** Fills in a pattern such as `%Y-%m-%d`. `refuse` is called with a code that is not supported. */
export function strftime(pattern: string, time: Date, refuse: (code: string) => never): string {
  const codes = codesOf(time);
  return pattern.replace(/%(-?)([^])/g, (whole, dash: string, letter: string) => {
    const shorthand = SHORTHANDS[letter];
    const text = shorthand ? strftime(shorthand, time, refuse) : (codes[letter] ?? refuse(whole));
    return dash ? text.replace(/^0+(?=\d+$)/, "") : text;
  });
}

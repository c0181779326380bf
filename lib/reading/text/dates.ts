// Dates as people write them, and in the further forms of ISO 8601 that Python's `fromisoformat` reads.
import { unreadable, type Unreadable } from "../../descriptors/unreadable";

const DAY = /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](.+))?$/i;
const TIME = /^(\d\d?:\d\d)(:\d\d)?(\.\d+)? ?(?:Z|([+-])(\d\d?(?=:|$)|\d\d):?(\d\d)?)?$/i;

/** Python takes any character before the time. That would make a date of many a long number, so only these count. */
const ISO_DAY = /^(\d{4})(-?)(?:(\d\d)\2(\d\d)|W(\d\d)(?:\2([1-7]))?)(?:[Tt _]([^Z+-]+)(?:Z|([+-])(.+))?)?$/;
const ISO_CLOCK = /^([01]\d|2[0-3])(?:(:?)([0-5]\d)(?:\2([0-5]\d)(?:[.,](\d+))?)?)?$/;

const MILLISECONDS_A_DAY = 86_400_000;

/** The time at which a day starts, or NaN. Date itself would turn 30 February into a day of March. */
function startOfDay(day: string): number {
  const date = new Date(day);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(day) ? date.getTime() : NaN;
}

/** A week starts on Monday, and belongs to the year that has its Thursday. */
function startOfWeekday(year: string, week: number, weekday: number): number {
  const fourth = new Date(`${year}-01-04`);
  const thursday = fourth.getTime() + (7 * week - 3 - (fourth.getUTCDay() || 7)) * MILLISECONDS_A_DAY;
  return new Date(thursday).getUTCFullYear() === Number(year) ? thursday + (weekday - 4) * MILLISECONDS_A_DAY : NaN;
}

function millisecondsOf(clock: string): number {
  const [, hours, , minutes = 0, seconds = 0, fraction = ""] = ISO_CLOCK.exec(clock) ?? [];
  const whole = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  return 1000 * whole + Number(fraction.slice(0, 3).padEnd(3, "0"));
}

function isoTime(text: string): number {
  const [, year, , month, day, week, weekday = 1, clock = "00", sign, offset = "00"] = ISO_DAY.exec(text) ?? [];
  if (!year) return NaN;
  const start = week ? startOfWeekday(year, Number(week), Number(weekday)) : startOfDay(`${year}-${month}-${day}`);
  return start + millisecondsOf(clock) + (sign === "-" ? 1 : -1) * millisecondsOf(offset);
}

function commonTime(text: string): number {
  const [, day, rest = "00:00"] = DAY.exec(text) ?? [];
  const [, time, seconds = ":00", fraction = ".", sign = "+", hours = "00", minutes = "00"] = TIME.exec(rest) ?? [];
  if (!day || !time || Number.isNaN(startOfDay(day))) return NaN;
  const clock = time.padStart(5, "0") + seconds + fraction.slice(0, 4).padEnd(4, "0");
  return new Date(`${day}T${clock}${sign}${hours.padStart(2, "0")}:${minutes}`).getTime();
}

/** Whether a text is a date in a form that is as likely to be meant as a number or a name, as `20240105` is. */
export const isRareDate = (text: string): boolean =>
  !Number.isNaN(isoTime(text.trim())) && Number.isNaN(commonTime(text.trim()));

/** A time without an offset is UTC, so that a file means the same on every machine. */
export function readDate(text: string): Date | Unreadable {
  const common = commonTime(text.trim());
  const time = Number.isNaN(common) ? isoTime(text.trim()) : common;
  return Number.isNaN(time) ? unreadable("must be a date like 2024-01-31 or 2024-01-31T09:30:00Z") : new Date(time);
}

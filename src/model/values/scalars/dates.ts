/** Timestamps as YAML writes them. Validators give back a `Date`, which must compare equal to a file's own spelling. */
import type { JsonValue } from "../types.js";

const DAY = String.raw`(\d{4})-(\d\d?)-(\d\d?)`;
const TIME = String.raw`(\d\d?):(\d\d)(?::(\d\d(?:\.\d*)?))?`;
const ZONE = String.raw`Z|([+-])(\d\d?):?(\d\d)?`;
const TIMESTAMP = new RegExp(String.raw`^${DAY}(?:(?:[Tt]|[ \t]+)${TIME}[ \t]*(?:${ZONE})?)?$`);

/** The milliseconds of a timestamp as YAML reads it: in UTC, if it names no zone. */
export function timeOf(text: string): number | undefined {
  const parts = TIMESTAMP.exec(text);
  if (!parts) return undefined;
  const part = (group: number): number => Number(parts[group] ?? 0);
  const zone = (parts[7] === "-" ? -1 : 1) * (part(8) * 60 + part(9));
  return Date.UTC(part(1), part(2) - 1, part(3), part(4), part(5) - zone) + Math.round(part(6) * 1000);
}

/** Whether a text is a timestamp that the calendar has. PyYAML refuses a whole file for one such as `2024-02-30`. */
export function isRealTime(text: string): boolean {
  const parts = text.trimEnd() === text ? TIMESTAMP.exec(text) : null;
  if (!parts) return false;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, , zoneHours = 0, zoneMinutes = 0] = parts
    .slice(1)
    .map((part) => Number(part ?? 0));
  const isDay = year > 0 && new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1;
  return isDay && Math.max(hour, zoneHours) < 24 && Math.max(minute, second, zoneMinutes) < 60;
}

/** Shortens the JSON of a `Date` at midnight to its day, if the `old` text that it replaces names only a day. */
export function asPreciseAs(old: string, date: string): string {
  return /^\d{4}-\d\d-\d\d$/.test(old) ? date.replace(/T00:00:00\.000Z$/, "") : date;
}

/** Whether `written` names the time of `date`, the JSON of a `Date`, either as YAML or as `new Date` reads it. */
export function isSameTime(written: JsonValue, date: JsonValue): boolean {
  if (typeof written !== "string" || !/\d{4}/.test(written)) return false;
  const time = Date.parse(String(date));
  return timeOf(written) === time || Date.parse(written) === time;
}

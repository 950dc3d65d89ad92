/** A date that a file spells its own way comes back from a validator as a `Date`. */
import type { JsonValue } from "../../values/types.js";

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

/** Whether a written value is the time of a `Date`, given as its JSON, as YAML or as `new Date` reads the text. */
export function isSameTime(written: JsonValue, date: JsonValue): boolean {
  if (typeof written !== "string" || !/\d{4}/.test(written)) return false;
  const time = Date.parse(String(date));
  return timeOf(written) === time || Date.parse(written) === time;
}

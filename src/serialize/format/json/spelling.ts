/** How a style spells the scalars of JSON. The value is always the same. */
import { Kind } from "../../../parse/nodes.js";
import type { Outline } from "../../../parse/outline.js";
import type { FormatStyle } from "../styles.js";

/** ES5, which JSON5 follows, allows no character beyond U+FFFF in an identifier. */
const isEs5Identifier = (name: string): boolean =>
  /^[$_\p{L}\p{Nl}][$\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}]*$/u.test(name) && !/[\ud800-\udfff]/.test(name);

/** `1.50E+03` is `1.5e3`. One zero after the point stays, since many readers tell `1.0` from `1`. */
function tidyNumber(literal: string): string {
  if (/^-?\d+(?:\.\d*[1-9])?$/.test(literal)) return literal;
  if (/x/i.test(literal)) return literal.toLowerCase();
  const parts = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?)(\d+))?$/i.exec(literal);
  if (!parts) return literal;
  const [, sign, whole, fraction = "", exponentSign, exponent = ""] = parts;
  const decimals = /^\d(?:\d*[1-9])?/.exec(fraction)?.[0];
  const power = exponent.replace(/^0+/, "");
  // Without its point or exponent, so large a number would be read as an exact integer, and no longer be rounded.
  if (!decimals && !power && !Number.isSafeInteger(Number(whole))) return literal;
  const scale = power ? `e${exponentSign === "-" ? "-" : ""}${power}` : "";
  return `${sign}${whole || "0"}${decimals ? `.${decimals}` : ""}${scale}`;
}

function requote(token: string, quotes: FormatStyle["quotes"]): string {
  const prefersSingle =
    quotes === "fewestEscapes" && token.slice(1, -1).split('"').length > token.slice(1, -1).split("'").length;
  const quote = prefersSingle ? "'" : '"';
  if (token.startsWith(quote)) return token;
  const body = token.slice(1, -1).replace(/\\.|["']/gs, (found) => {
    const char = found.at(-1);
    if (char !== '"' && char !== "'") return found;
    return char === quote ? `\\${char}` : char;
  });
  return quote + body + quote;
}

function respellString(outline: Outline, node: number, isKey: boolean, { keys, quotes }: FormatStyle): string {
  const token = outline.slice(node);
  const isBare = outline.kind(node) === Kind.Plain;
  const name = isBare ? outline.keyText(node) : token.slice(1, -1);
  if (isKey && keys === "bare" && isEs5Identifier(name)) return name;
  if (isBare) return keys === "quoted" ? JSON.stringify(name) : token;
  return quotes === "kept" ? token : requote(token, quotes);
}

/** The text of a key or scalar in the style, if that differs from the source. */
export function respelled(outline: Outline, node: number, isKey: boolean, style: FormatStyle): string | undefined {
  const kind = outline.kind(node);
  const isString = kind === Kind.DoubleQuoted || kind === Kind.SingleQuoted || kind === Kind.Plain;
  // JSON and JSONC have only one way to quote a string.
  const mayChange = isString ? outline.format === "json5" : kind === Kind.Number && style.tidiesNumbers;
  if (!mayChange) return undefined;
  const token = outline.slice(node);
  const text = isString ? respellString(outline, node, isKey, style) : tidyNumber(token);
  return text === token ? undefined : text;
}

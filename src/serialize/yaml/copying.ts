/** Which parsed keys and scalars can keep their text at another place in `host`. */

import { originOf } from "../../model/provenance/provenance.js";
import { placeOf } from "../../model/provenance/slots/note.js";
import { hasBreak } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import { YamlOutline } from "../../parse/yaml/outline.js";
import { quoteOf } from "../habits.js";
import { type Frame, TOP } from "../plan/frame.js";
import { isMergeKey, isScalarAt, type Member } from "../plan/members.js";
import { isRestyled } from "../spelling/styles.js";
import type { WriteTarget } from "./anchors.js";
import { isRetyped } from "./other-readers.js";
import { FLOW_SYNTAX } from "./scalars.js";

/** Text can be copied between documents that read it the same way. */
export function readsAlike(host: YamlOutline, source: unknown): source is YamlOutline {
  return source instanceof YamlOutline && source.schema === host.schema;
}

/** A plain key such as `on` or `200` stays plain, since quotes would change it for other readers. */
export function plainKeyOf(host: YamlOutline, member: Member, frame: Frame): string | undefined {
  const { key = "" } = member;
  if (isMergeKey(member)) return key;
  const place = key !== "" && key !== "<<" && isRetyped(key) ? placeOf(member) : undefined;
  if (!place || !readsAlike(host, place.source)) return undefined;
  if (frame.isFlow && FLOW_SYNTAX.test(key)) return undefined;
  const { source } = place;
  const node = source.keyOf(place.node);
  const isPlain = node >= 0 && source.kind(node) === Kind.Plain && source.tagOf(node) === undefined;
  return isPlain && source.slice(node) === key ? key : undefined;
}

/** The text of the key of the value at `node`, if that is YAML, is in quotes and reads as `key`. */
function quotedKeyAt(source: unknown, node: number, key: string | undefined): string | undefined {
  if (!(source instanceof YamlOutline)) return undefined;
  const old = source.keyOf(node);
  return quoteOf(source, old) !== undefined && source.keyText(old) === key ? source.slice(old) : undefined;
}

/** Whether an entry was parsed, in any map, with its key in quotes. That keeps `"200"` a string among bare integers. */
export function hadQuotedKey(member: Member): boolean {
  const place = placeOf(member);
  if (!place || place.parent === NO_NODE || !place.source.isMap(place.parent)) return false;
  return quotedKeyAt(place.source, place.node, member.key) !== undefined;
}

/** A key in quotes keeps its text when the map that it was parsed in is printed anew. */
export function quotedKeyOf({ key, node, holder }: Member): string | undefined {
  const text = node === NO_NODE || key === "<<" ? undefined : quotedKeyAt(originOf(holder)?.source, node, key);
  return text === undefined || hasBreak(text) ? undefined : text;
}

/** Whether the text of the scalar at `node` of `source` reads as the target's value in `frame`. */
export function canCopyScalar(
  host: YamlOutline,
  { member, tag }: WriteTarget,
  source: YamlOutline,
  node: number,
  frame: Frame,
): boolean {
  const kind = source.kind(node);
  const meansTheSame = source.isPlaceholder(node) || readsAlike(host, source);
  if (!meansTheSame || kind >= Kind.Empty || !isScalarAt(member, source, node)) return false;
  if (source.isUnderIndented(node) || isRestyled(member, source, node)) return false;
  const text = source.standardText(node);
  // A string may be copied under another tag. Without a tag it must not look like another type, though a lone `y` or
  // `n` passes outside YAML 1.1, since a person would not quote it.
  const looksLikeText = kind !== Kind.Plain || !isRetyped(text) || (/^[yn]$/i.test(text) && source.schema !== "1.1");
  const isStillText = typeof member.value === "string" && (tag !== undefined || looksLikeText);
  if (tag !== source.tagOf(node) && !isStillText) return false;
  const hasLines = kind === Kind.BlockScalar || hasBreak(text);
  if (hasLines) return !frame.isFlow && frame !== TOP && source.outerColumn(node) >= 0;
  if (kind !== Kind.Plain) return true;
  if (frame.isFlow) return !/[,[\]{}?]|^:/.test(text);
  return frame !== TOP || !/^(?:---|\.\.\.|%)/.test(text);
}

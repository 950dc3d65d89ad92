import { originOf, type Place } from "../../model/provenance/origin.js";
import { equalValues } from "../../model/values/equal.js";
import { isContainer, type JsonValue, sameScalar } from "../../model/values/types.js";
import { Kind } from "../../parse/nodes.js";
import { YamlOutline } from "../../parse/yaml/outline.js";
import { CORE_TAG } from "../../parse/yaml/schema.js";
import { isFrom, isSameScalar, type Member } from "../plan/members.js";
import { literalText } from "./scalars.js";

/** How a value is to be written: as an alias, or itself with an anchor and a tag. */
export interface Target {
  readonly member: Member;
  readonly alias?: string | undefined;
  readonly anchor?: string | undefined;
  readonly tag?: string | undefined;
  /** The node whose spelling it may take. */
  readonly model?: [YamlOutline, number] | undefined;
}

interface Definition {
  readonly outline: YamlOutline;
  readonly node: number;
  /** Undefined for a key that was renamed. */
  readonly value: JsonValue | undefined;
}

/** The core type that a scalar other than a string has by its text alone. */
function impliedType(text: string): string {
  if (text === "null") return text;
  return text === "true" || text === "false" ? "bool" : /^-?\d+$/.test(text) ? "int" : "float";
}

function tagFits(outline: YamlOutline, node: number, member: Member): boolean {
  const { value, note } = member;
  const name = outline.tagNameOf(node) ?? "";
  const isCustom = !name.startsWith(CORE_TAG);
  if (isContainer(value)) {
    return isCustom || isFrom(value, outline, node) || name === CORE_TAG + (Array.isArray(value) ? "seq" : "map");
  }
  if (isSameScalar(member, outline, node)) return true;
  if (typeof value === "string") return isCustom || name === `${CORE_TAG}str`;
  return name === CORE_TAG + impliedType(note?.spelling ?? literalText(value));
}

/** Follows which anchor means what as the text is written, so that every alias that stays is true. */
export class Anchors {
  private readonly definitions = new Map<string, Definition>();
  private readonly written = new Map<YamlOutline, Set<number>>();

  constructor(private readonly host: YamlOutline) {}

  resolve(member: Member, place: Omit<Place, "parent"> | undefined): Target {
    const outline = place?.source;
    if (!place || !(outline instanceof YamlOutline)) return { member, tag: this.ownTag(member) };
    const { value } = member;
    const node = outline.aliasTarget(place.node) ?? place.node;
    const isAlias = node !== place.node;
    const name = outline.anchorOf(node);
    const isSpent = this.written.get(outline)?.has(node) === true;
    if (name !== undefined && (isAlias || isSpent) && this.means(name, value)) return { member, alias: name };
    const isAnchoredValue = sameScalar(outline.anchored.get(node), value);
    const isTaken = (outline !== this.host || member.holder?.isCopy) && this.host.anchorNames.has(name ?? "");
    const anchor = isSpent || isTaken || (isAlias && !isAnchoredValue) ? undefined : name;
    if (anchor !== undefined) this.define(anchor, { outline, node, value });
    const inheritsTag = !isAlias || isAnchoredValue || (isContainer(value) && isFrom(value, outline, node));
    const tag = (inheritsTag ? this.tagAt(outline, node, member) : undefined) ?? this.ownTag(member);
    return { member, anchor, tag, model: [outline, node] };
  }

  /** Whether the aliases in a key still mean what they did. */
  keyHolds(outline: YamlOutline, key: number): boolean {
    for (let node = key; node < outline.after(key); node++) {
      const target = outline.aliasTarget(node);
      if (target === undefined || (target >= key && target < node)) continue;
      const known = this.definitions.get(outline.anchorOf(target) ?? "");
      if (known?.outline !== outline || known.node !== target || known.value === undefined) return false;
      if (outline.isCollection(target) ? !isContainer(known.value) : !outline.holds(target, known.value)) return false;
    }
    return true;
  }

  /** Notes the anchors of a key that is written. */
  defineInKey(outline: YamlOutline, key: number, isRenamed: boolean): void {
    for (let node = key; node < outline.after(key); node++) {
      const name = outline.anchorOf(node);
      if (name !== undefined)
        this.define(name, { outline, node, value: isRenamed ? undefined : outline.value(node, false) });
    }
  }

  private means(name: string, value: JsonValue): boolean {
    const known = this.definitions.get(name)?.value;
    return known !== undefined && equalValues(known, value);
  }

  private define(name: string, definition: Definition): void {
    const { outline, node } = definition;
    this.definitions.set(name, definition);
    this.written.set(outline, (this.written.get(outline) ?? new Set<number>()).add(node));
  }

  /** The tag that a parsed collection brings along. */
  private ownTag(member: Member): string | undefined {
    const { value } = member;
    const origin = isContainer(value) ? originOf(value) : undefined;
    return origin?.source instanceof YamlOutline ? this.tagAt(origin.source, origin.node, member) : undefined;
  }

  private tagAt(outline: YamlOutline, node: number, member: Member): string | undefined {
    const tag = outline.tagOf(node);
    if (tag === undefined || (outline.kind(node) !== Kind.Broken && !tagFits(outline, node, member))) return undefined;
    return outline.sharesTagHandles(this.host) || tag === "!" ? tag : `!<${outline.tagNameOf(node)}>`;
  }
}

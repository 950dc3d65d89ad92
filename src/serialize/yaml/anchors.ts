import { AS_WRITTEN, isSame } from "../../model/provenance/matching/sameness.js";
import { type AnchorBinding, originOf } from "../../model/provenance/provenance.js";
import { anchorOf, placeOf } from "../../model/provenance/slots/note.js";
import { keyTextOf, styleOf, tagOf, tagText } from "../../model/provenance/slots/tag-and-spelling.js";
import { hasReferences, type Origin, referencesIn } from "../../model/provenance/source-outline.js";
import type { Held } from "../../model/values/slot.js";
import { type Container, isContainer } from "../../model/values/types.js";
import { hasBreak } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import { YamlOutline } from "../../parse/yaml/outline.js";
import { isUnread, type Member } from "../plan/members.js";
import type { Model } from "../spelling/model.js";

/** How a value is to be written: as an alias, or itself with an anchor and a tag. */
export interface WriteTarget {
  readonly member: Member;
  readonly alias?: string | undefined;
  readonly anchor?: string | undefined;
  readonly tag?: string | undefined;
  /** The node whose spelling it may take. */
  readonly model?: Model<YamlOutline> | undefined;
}

/** What a name stands for in the text written so far. */
interface WrittenAnchor {
  /** Undefined where the name is on a key that was renamed, which no alias may follow. */
  readonly anchor: AnchorBinding | undefined;
  /** Undefined where the anchor's text was copied as it is. */
  readonly held?: Held;
}

/**
 * Decides, in the order of the output, which slot of an anchor gets `&name` and which get `*name`. An alias that would
 * mean something else by then is written out:
 *
 *     z: &n 5      sorted:   a: &n 5      a: &n 1      b moved down:   a: &n 1
 *     a: *n                  z: *n        b: *n                        c: &n 2
 *                                         c: &n 2                      b: 1
 */
export class Anchors {
  private readonly definitions = new Map<string, WrittenAnchor>();
  private readonly written = new Set<AnchorBinding>();

  constructor(
    private readonly host: YamlOutline,
    /** False for `stringify`: aliases are written out, and only plain scalars on one line keep their spelling. */
    private readonly keepsStyle: boolean,
  ) {}

  resolve(member: Member): WriteTarget {
    const anchor = this.keepsStyle ? anchorOf(member.slot) : undefined;
    const named = anchor ?? member.note.formerAnchor;
    if (named && this.isTrueAlias(member, named)) return { member, alias: named.name };
    const isHome = anchor !== undefined && this.canDefine(anchor);
    if (isHome) this.define(anchor, anchor.name, member);
    const tag = tagOf(member);
    return {
      member,
      anchor: isHome ? anchor.name : undefined,
      tag: tag ? tagText(tag, this.host) : undefined,
      model: this.modelOf(styleOf(member)) ?? this.modelOf(placeOf(member)),
    };
  }

  /** Whether the anchors and aliases in a container that nobody has read can stay as they are. If so, records them. */
  passOver(container: Container): boolean {
    const origin = originOf(container);
    if (!origin || !hasReferences(origin.source, origin.node)) return true;
    const { source, node, reader } = origin;
    const defined = new Map<string, AnchorBinding>();
    const homes: AnchorBinding[] = [];
    for (const reference of referencesIn(source, node + 1, node)) {
      const anchor = reader.anchorAt(reference) as AnchorBinding;
      const target = source.aliasTarget(reference);
      const { name, value } = anchor;
      if (name !== source.anchorOf(target ?? reference)) return false;
      if (target !== undefined) {
        if ((defined.get(name) ?? this.definitions.get(name)?.anchor) !== anchor) return false;
        continue;
      }
      // The value may have been changed through an alias.
      if (!this.canDefine(anchor) || (isContainer(value) && !isUnread(value))) return false;
      defined.set(name, anchor);
      homes.push(anchor);
    }
    for (const anchor of homes) this.define(anchor, anchor.name, undefined);
    return true;
  }

  /** Whether the parsed `key` of a member, with any aliases in it, still reads as the member's key. */
  keyHolds(member: Member, outline: YamlOutline, key: number): boolean {
    const reader = originOf(member.holder)?.reader;
    let text: string | undefined = outline.keyText(key);
    for (const node of outline.hasAnchors ? referencesIn(outline, key, key) : []) {
      const target = outline.aliasTarget(node);
      const anchor = reader?.anchorAt(node);
      const name = outline.anchorOf(target ?? node) ?? "";
      if (target === undefined || (target >= key && target < node)) {
        if (node === key && anchor?.name !== name) return false;
        continue;
      }
      const { anchor: meant, held } = this.definitions.get(node === key && anchor ? anchor.name : name) ?? {};
      if (!anchor || meant !== anchor || isContainer(anchor.value) !== outline.isCollection(target)) return false;
      if (held && node === key && !outline.isCollection(target)) text = keyTextOf(held, this.host);
    }
    return text === member.key;
  }

  /** Records the anchors of a parsed key that is written. */
  defineInKey(member: Member, key: number, change: "kept" | "renamed"): void {
    const origin = originOf(member.holder);
    for (const node of origin?.source.references.length ? referencesIn(origin.source, key, key) : []) {
      const name = origin?.source.anchorOf(node);
      const anchor = origin?.reader.anchorAt(node);
      if (name === undefined || !anchor) continue;
      this.define(anchor, name, undefined);
      if (change === "renamed") this.definitions.set(name, { anchor: undefined });
    }
  }

  /** Whether `*name` would read as the member's value at this point of the output. */
  private isTrueAlias(member: Member, anchor: AnchorBinding): boolean {
    const { anchor: meant, held } = this.definitions.get(anchor.name) ?? {};
    if (meant !== anchor) return false;
    if (anchorOf(member.slot) === anchor) return true;
    const home = held ?? { slot: { value: anchor.value, node: member.node, note: undefined }, holder: member.holder };
    return isSame(home, member, AS_WRITTEN);
  }

  /** An anchor is defined once. One that a live change brought from another document must not take a used name. */
  private canDefine(anchor: AnchorBinding): boolean {
    if (this.written.has(anchor)) return false;
    const { name } = anchor;
    return anchor.root?.source === this.host || !(this.host.anchorNames.has(name) || this.definitions.has(name));
  }

  private define(anchor: AnchorBinding, name: string, held: Held | undefined): void {
    this.definitions.set(name, held ? { anchor, held } : { anchor });
    this.written.add(anchor);
  }

  private modelOf(origin: Origin | undefined): WriteTarget["model"] {
    const outline = origin?.source;
    if (!origin || !(outline instanceof YamlOutline)) return undefined;
    const node = outline.aliasTarget(origin.node) ?? origin.node;
    const isKept = this.keepsStyle || (outline.kind(node) === Kind.Plain && !hasBreak(outline.slice(node)));
    return isKept ? [outline, node] : undefined;
  }
}

/** Setting a YAML value's tag or anchor, and making it an alias. */
import { type ErrorCode, OrdocError, show } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { showPath } from "../../base/path.js";
import { roleOf } from "../../model/provenance/anchors/anchor-index.js";
import { aliasSlot, bindAlias, bindAnchor, retag } from "../../model/provenance/editing/properties.js";
import { unshare } from "../../model/provenance/editing/sharing.js";
import { CORE_TAG, type Tag } from "../../model/provenance/provenance.js";
import { anchorOf, noteOf } from "../../model/provenance/slots/note.js";
import { tagOf } from "../../model/provenance/slots/tag-and-spelling.js";
import { canHaveTag } from "../../model/provenance/slots/tag-rules.js";
import type { Site } from "../../model/values/slot.js";
import { describeType } from "../../model/values/types.js";
import type { Outline } from "../../parse/outline.js";
import type { Tree } from "../tree.js";
import { descendToMember } from "./descend.js";
import { findLanding, land } from "./landing.js";
import type { EditOptions } from "./options.js";

const URI_CHAR = String.raw`(?:[\w;/?:@&=+$.~*'()-]|%[0-7][\da-fA-F])`;
const SHORT_TAG = new RegExp(String.raw`^(!(?:[\w-]*!)?)(${URI_CHAR}+)$`);
const VERBATIM_TAG = new RegExp(`^!<((?:${URI_CHAR}|[!,[\\]])+)>$`);

/** YAML allows more, but PyYAML and libyaml do not. */
const ANCHOR_NAME = /^[\w-]+$/;

export const errorAt = (code: ErrorCode, steps: Steps, reason: string): OrdocError =>
  new OrdocError(code, `At ${showPath(steps)}: ${reason}`, { path: steps });

function requireYaml({ format }: Outline, steps: Steps, what: string): void {
  if (format !== "yaml") throw errorAt("INVALID_ARGUMENT", steps, `only YAML has ${what}, and this is ${format}`);
}

function checkName(name: string, steps: Steps): void {
  if (typeof name === "string" && ANCHOR_NAME.test(name)) return;
  throw errorAt("INVALID_ALIAS", steps, `${show(name)} is no name for an anchor; use letters, digits, "-" and "_"`);
}

function parseTag(text: string, outline: Outline, steps: Steps): Tag {
  const isText = typeof text === "string";
  const verbatim = isText ? VERBATIM_TAG.exec(text)?.[1] : undefined;
  if (verbatim !== undefined || text === "!") return { text, name: verbatim ?? text, source: outline };
  const [, handle, suffix] = (isText && SHORT_TAG.exec(text)) || [];
  if (handle === undefined) {
    throw errorAt("INVALID_ARGUMENT", steps, `${show(text)} is not a tag; write it like "!Ref" or "!!str"`);
  }
  const prefix = outline.tagPrefix(handle) ?? { "!": "!", "!!": CORE_TAG }[handle];
  if (prefix === undefined) throw errorAt("INVALID_ARGUMENT", steps, `no %TAG directive defines ${handle}`);
  return { text, name: prefix + suffix, source: outline };
}

/** The site whose tag, anchor or style is to change. An alias has none of its own. */
export function ownSite({ root }: Tree, steps: Steps, options: EditOptions, what: string): Site {
  const site = steps.length === 0 ? root.site : descendToMember(root, steps, options, "");
  if (noteOf(site.slot).inherited) {
    throw errorAt("INHERITED_KEY", steps, `the key is inherited through <<; set its ${what} where it is written`);
  }
  const anchor = roleOf(site) === "alias" ? anchorOf(site.slot) : undefined;
  if (anchor) throw errorAt("INVALID_ALIAS", steps, `the alias *${anchor.name} can have no ${what} of its own`);
  unshare(site, root.journal);
  return site;
}

export function setTag(tree: Tree, steps: Steps, text: string | null, options: EditOptions): void {
  if (text !== null) requireYaml(tree.outline, steps, "tags");
  const tag = text === null ? null : parseTag(text, tree.outline, steps);
  const current = tree.find(steps);
  if (current && tagOf(current)?.text === tag?.text) return;
  const site = ownSite(tree, steps, options, "tag");
  if (tag && !canHaveTag(site.slot, tag)) {
    const found = describeType(site.slot.value);
    throw errorAt(
      "WRONG_TYPE",
      steps,
      `under the tag ${text}, ${found} would read as something else; set the value first`,
    );
  }
  retag(site, tag, tree.root);
}

export function setAnchor(tree: Tree, steps: Steps, name: string, options: EditOptions): void {
  const { root } = tree;
  requireYaml(tree.outline, steps, "anchors");
  checkName(name, steps);
  const site = ownSite(tree, steps, options, "anchor");
  const own = anchorOf(site.slot);
  if (own?.name === name) return;
  if (root.anchors.hasHad(name) && root.anchors.named(name).length > 0) {
    throw errorAt("INVALID_ALIAS", steps, `another value has the anchor &${name}; choose another name`);
  }
  if (own) root.anchors.rename(own, name);
  else bindAnchor(site, root.anchors.create(name), root);
}

export function setAlias(tree: Tree, steps: Steps, name: string, options: EditOptions): void {
  const { root } = tree;
  requireYaml(tree.outline, steps, "aliases");
  checkName(name, steps);
  if (steps.at(-1) === "<<")
    throw errorAt("INVALID_ALIAS", steps, '"<<" would be an ordinary key here, and merge nothing');
  const landing = findLanding(root, steps, options, "replace");
  const anchor = root.anchors.meantAt(name, landing.destination.position);
  if (!anchor) throw errorAt("INVALID_ALIAS", steps, `no anchor &${name} ends before this place; set it first`);
  const slot = aliasSlot(anchor, root);
  tree.check(slot, steps);
  if (landing.old && landing.depth === steps.length) bindAlias(landing.old, slot, root);
  else land(landing, slot);
}

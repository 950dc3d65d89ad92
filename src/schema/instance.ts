/** A document's values as the validator sees them. */
import type { Document } from "../document/document.js";
import { defineKey } from "../model/collections/introspection.js";
import { tagOf } from "../model/provenance/meaning.js";
import { toPlain } from "../model/values/native.js";
import { sitesIn } from "../model/values/sites.js";
import type { Site } from "../model/values/slot.js";
import { isContainer, type JsonScalar } from "../model/values/types.js";
import { getsMoreEntries, hasPlaceholderKey, isPlaceholder, mayHavePlaceholders } from "./placeholders.js";

/** Stands for a value that another program fills in, and so fits any schema. */
export const SKIPPED: unique symbol = Symbol("skipped");

/** Marks a map that lacks entries whose keys a template fills in. Those may turn out to be any key. */
const HAS_SKIPPED_KEYS: unique symbol = Symbol("has skipped keys");

export interface InstanceMap {
  [key: string]: Instance;
  [HAS_SKIPPED_KEYS]?: true;
}

export type Instance = JsonScalar | typeof SKIPPED | Instance[] | InstanceMap;

export const isInstanceMap = (value: Instance | undefined): value is InstanceMap =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const hasSkippedKeys = (value: Instance): boolean => isInstanceMap(value) && HAS_SKIPPED_KEYS in value;

/** Whether anything in the value is skipped. */
export function holdsSkipped(value: Instance): boolean {
  if (typeof value !== "object" || value === null) return value === SKIPPED;
  return hasSkippedKeys(value) || Object.values(value).some(holdsSkipped);
}

/** The members of a map or an array, each with its step. */
export function membersOf(value: Instance): [step: string | number, member: Instance][] {
  if (Array.isArray(value)) return [...value.entries()];
  return isInstanceMap(value) ? Object.entries(value) : [];
}

const STANDARD_TAG = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq|binary|timestamp|set|omap|pairs))$/;

function hasCustomTag(site: Site): boolean {
  const tag = tagOf(site);
  return tag ? !STANDARD_TAG.test(tag.name) : false;
}

function instanceAt(site: Site, skipsTagged: boolean): Instance {
  const { value } = site.slot;
  if (isPlaceholder(site) || (skipsTagged && hasCustomTag(site))) return SKIPPED;
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return sitesIn(value).map((item) => instanceAt(item, skipsTagged));
  const map: InstanceMap = getsMoreEntries(value) ? { [HAS_SKIPPED_KEYS]: true } : {};
  for (const entry of sitesIn(value)) {
    if (hasPlaceholderKey(entry)) map[HAS_SKIPPED_KEYS] = true;
    else defineKey(map, String(entry.step), instanceAt(entry, skipsTagged));
  }
  return map;
}

/** A plain copy, in which each map and array is at one place only. */
export function toInstance(doc: Document, skipsTagged: boolean): Instance {
  const { root, outline } = doc.tree;
  return skipsTagged || mayHavePlaceholders(outline) ? instanceAt(root.site, skipsTagged) : toPlain(doc.root);
}

/** An instance, in JSON Schema's word, is what gets validated: a plain copy of a document's values. */
import type { Document } from "../../document/document.js";
import { defineKey } from "../../model/collections/introspection.js";
import { tagOf } from "../../model/provenance/slots/tag-and-spelling.js";
import { toPlain } from "../../model/values/conversion/to-native.js";
import { sitesIn } from "../../model/values/sites.js";
import type { Site } from "../../model/values/slot.js";
import { isContainer, type JsonScalar } from "../../model/values/types.js";
import { Kind } from "../../parse/nodes.js";
import {
  getsMoreEntries,
  hasPlaceholderKey,
  isFilledByTemplate,
  isJustOpened,
  lacksColon,
  mayHavePlaceholders,
  writtenKind,
} from "./unfinished-values.js";

/** Stands for a value that is yet to be filled in or typed, and so fits any schema. */
export const SKIPPED: unique symbol = Symbol("skipped");

/** Marks a map to which a template adds entries with unknown keys, so that no key can be called missing. */
const HAS_SKIPPED_KEYS: unique symbol = Symbol("has skipped keys");

export interface InstanceMap {
  [key: string]: Instance;
  [HAS_SKIPPED_KEYS]?: true;
}

export type Instance = JsonScalar | typeof SKIPPED | Instance[] | InstanceMap;

export type InstanceMember = [step: string | number, value: Instance];

export const isCollection = (value: Instance | undefined): value is Instance[] | InstanceMap =>
  typeof value === "object" && value !== null;

export const isInstanceMap = (value: Instance | undefined): value is InstanceMap =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const hasSkippedKeys = (value: Instance): boolean => isInstanceMap(value) && value[HAS_SKIPPED_KEYS] === true;

/** Whether anything in the value is skipped. */
export function holdsSkipped(value: Instance): boolean {
  if (!isCollection(value)) return value === SKIPPED;
  return hasSkippedKeys(value) || Object.values(value).some(holdsSkipped);
}

/** The members of a map or an array, each with its step. */
export function membersOf(value: Instance): InstanceMember[] {
  if (Array.isArray(value)) return [...value.entries()];
  return isInstanceMap(value) ? Object.entries(value) : [];
}

export function memberAt(holder: Instance | undefined, step: string): Instance | undefined {
  if (Array.isArray(holder)) return holder[Number(step)];
  return isInstanceMap(holder) && Object.hasOwn(holder, step) ? holder[step] : undefined;
}

const STANDARD_TAG = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq|binary|timestamp|set|omap|pairs))$/;

function hasCustomTag(site: Site): boolean {
  const tag = tagOf(site);
  return tag ? !STANDARD_TAG.test(tag.name) : false;
}

/** Which values are skipped, besides a template's placeholders. */
export interface Skips {
  /** Values with a custom tag. */
  readonly tagged: boolean;
  /** Values that tolerant reading found missing or broken, and has already reported. */
  readonly broken: boolean;
  /** YAML's empty values, as after `port:`. With this, an entry whose key has no colon yet is left out altogether. */
  readonly blank?: boolean;
}

function isSkipped(site: Site, skips: Skips): boolean {
  const kind = writtenKind(site);
  if (skips.blank && kind === Kind.Empty) return true;
  if (skips.broken && (kind === Kind.Broken || isJustOpened(site))) return true;
  return isFilledByTemplate(site) || (skips.tagged && hasCustomTag(site));
}

function instanceAt(site: Site, skips: Skips): Instance {
  const { value } = site.slot;
  if (isSkipped(site, skips)) return SKIPPED;
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return sitesIn(value).map((item) => instanceAt(item, skips));
  const map: InstanceMap = getsMoreEntries(value) ? { [HAS_SKIPPED_KEYS]: true } : {};
  for (const entry of sitesIn(value)) {
    if (hasPlaceholderKey(entry)) map[HAS_SKIPPED_KEYS] = true;
    else if (!(skips.blank && lacksColon(entry))) defineKey(map, String(entry.step), instanceAt(entry, skips));
  }
  return map;
}

/** Each alias gets a copy of its own, so a map or an array of the instance is at one place only. */
export function toInstance(doc: Document, skips: Skips): Instance {
  const { root, outline } = doc.tree;
  const skipsBroken = skips.broken && outline.faults.length > 0;
  if (skipsBroken && doc.isEmpty) return SKIPPED;
  const maySkip = skipsBroken || skips.tagged || skips.blank || mayHavePlaceholders(outline);
  return maySkip ? instanceAt(root.site, skips) : toPlain(doc.root);
}

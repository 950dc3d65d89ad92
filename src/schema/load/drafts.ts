export type Draft = "4" | "7" | "2019-09" | "2020-12";

export const DRAFTS: readonly Draft[] = ["4", "7", "2019-09", "2020-12"];

/** A schema can name draft 6 in its `$schema`, but the `draft` option does not offer it. */
export type KnownDraft = Draft | "6";

const IN_ORDER: readonly KnownDraft[] = ["4", "6", "7", "2019-09", "2020-12"];

const DRAFT_URIS: Readonly<Record<KnownDraft, RegExp>> = {
  "4": /^https?:\/\/json-schema\.org\/draft-0[45]\/schema#?$/,
  "6": /^https?:\/\/json-schema\.org\/draft-06\/schema#?$/,
  "7": /^https?:\/\/json-schema\.org\/(?:draft-07\/)?schema#?$/,
  "2019-09": /^https?:\/\/json-schema\.org\/draft\/2019-09\/schema#?$/,
  "2020-12": /^https?:\/\/(?:json-schema\.org\/draft\/2020-12\/schema#?$|spec\.openapis\.org\/oas\/3\.\d+\/dialect\/)/,
};

/** The draft that a `$schema` names. */
export const draftNamed = (uri: string): KnownDraft | undefined =>
  IN_ORDER.find((draft) => DRAFT_URIS[draft].test(uri));

export const isBefore2019 = (draft: Draft): boolean => draft === "4" || draft === "7";

function inDrafts(first: KnownDraft, last: KnownDraft, keywords: readonly string[]): [string, KnownDraft[]][] {
  const drafts = IN_ORDER.slice(IN_ORDER.indexOf(first), IN_ORDER.indexOf(last) + 1);
  return keywords.map((keyword) => [keyword, drafts]);
}

/** The keywords that only some drafts have. `dependencies` counts in all, since later meta-schemas still allow it. */
const DRAFTS_WITH = new Map([
  ...inDrafts("4", "2019-09", ["additionalItems"]),
  ...inDrafts("6", "2020-12", ["const", "contains", "propertyNames"]),
  ...inDrafts("7", "2020-12", ["if", "then", "else"]),
  ...inDrafts("2019-09", "2019-09", ["$recursiveRef", "$recursiveAnchor"]),
  ...inDrafts("2019-09", "2020-12", ["$anchor", "dependentRequired", "dependentSchemas", "minContains", "maxContains"]),
  ...inDrafts("2019-09", "2020-12", ["unevaluatedItems", "unevaluatedProperties"]),
  ...inDrafts("2020-12", "2020-12", ["prefixItems", "$dynamicRef", "$dynamicAnchor"]),
]);

/** Whether the keyword belongs to other drafts only, so that this draft ignores it. */
export function lacksKeyword(draft: KnownDraft | undefined, keyword: string): boolean {
  return draft !== undefined && DRAFTS_WITH.get(keyword)?.includes(draft) === false;
}

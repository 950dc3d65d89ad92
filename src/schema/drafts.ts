export type Draft = "4" | "7" | "2019-09" | "2020-12";

export const DRAFTS: readonly Draft[] = ["4", "7", "2019-09", "2020-12"];

const DRAFT_URIS: Readonly<Record<Draft, RegExp>> = {
  "4": /^https?:\/\/json-schema\.org\/draft-0[45]\/schema#?$/,
  "7": /^https?:\/\/json-schema\.org\/(?:draft-0[67]\/)?schema#?$/,
  "2019-09": /^https?:\/\/json-schema\.org\/draft\/2019-09\/schema#?$/,
  "2020-12": /^https?:\/\/(?:json-schema\.org\/draft\/2020-12\/schema#?$|spec\.openapis\.org\/oas\/3\.\d+\/dialect\/)/,
};

/** The draft that a `$schema` names. */
export const draftNamed = (uri: string): Draft | undefined => DRAFTS.find((draft) => DRAFT_URIS[draft].test(uri));

export const isBefore2019 = (draft: Draft): boolean => draft === "4" || draft === "7";

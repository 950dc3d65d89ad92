/** What the writer does for safety although it costs time, or gives a less natural text. */
export interface Caution {
  /** Try each place for a new member, rather than take the most natural one. */
  readonly triesPlaces?: boolean;
  /** Quote a new string of several lines, since a block scalar depends on the white space after it. */
  readonly quotesLines?: boolean;
  /** Leave an empty line between an action and a new member, for an engine that eats one line end. */
  readonly addsEmptyLine?: boolean;
}

/** Nearly every edit is safe as it would be made in any file, so more care is taken only after that has failed. */
export const CAUTIONS: readonly Caution[] = [
  {},
  { triesPlaces: true },
  { triesPlaces: true, quotesLines: true },
  { triesPlaces: true, addsEmptyLine: true },
  { triesPlaces: true, addsEmptyLine: true, quotesLines: true },
];

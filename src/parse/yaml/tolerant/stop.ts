/** Where the scanner declined a text, and what it had read last. */
export interface Stop {
  readonly offset: number;
  readonly memberStart: number;
  /** The last scalar that may span lines. */
  readonly scalarStart: number;
  readonly scalarEnd: number;
  /** Where the flow collections start that are open, outermost first. */
  readonly brackets: readonly number[];
}

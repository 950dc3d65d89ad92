/**
 * A text in which characters beyond ASCII may be replaced, unit for unit. It is a string, or else pages that answer as
 * one would. Where only a string will do, `String` joins them.
 */
export interface Skeleton {
  readonly length: number;
  charAt(offset: number): string;
  charCodeAt(offset: number): number;
  slice(from: number, to: number): string;
  startsWith(text: string, offset?: number): boolean;
}

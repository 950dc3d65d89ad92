import type { PathStep } from "../../base/path.js";
import type { JsonValue } from "../../model/values/types.js";

export type Side = "ours" | "theirs";

export const BOTH_SIDES: readonly Side[] = ["ours", "theirs"];

export const otherSide = (side: Side): Side => (side === "ours" ? "theirs" : "ours");

export interface Three<T> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

export type Version = keyof Three<unknown>;

export function mapThree<From, To>(three: Three<From>, convert: (one: From, version: Version) => To): Three<To> {
  return {
    base: convert(three.base, "base"),
    ours: convert(three.ours, "ours"),
    theirs: convert(three.theirs, "theirs"),
  };
}

/** A place that both sides changed. A version that has nothing there has `undefined`. */
export interface Conflict {
  readonly path: readonly PathStep[];
  readonly base: JsonValue | undefined;
  readonly ours: JsonValue | undefined;
  readonly theirs: JsonValue | undefined;
  /** What is in dispute, if not the value. For `"comment"`, `"tag"` and `"lines"`, the versions are those texts. */
  readonly part?: "comment" | "tag" | "anchor" | "order" | "lines";
  /** The index of the document, in a stream that has several. */
  readonly document?: number;
}

export const MARKERS = { start: "<<<<<<< ours", middle: "=======", end: ">>>>>>> theirs" } as const;

/** What a conflict leaves to choose. One conflict may have choices in several places. */
export class Choice<T> {
  constructor(
    readonly conflict: Conflict,
    readonly ours: T,
    readonly theirs: T,
  ) {}
}

export type OrChoice<T> = T | Choice<T>;

/** The side whose version has every change; undefined if each has a change of its own. */
export function changedSide<T>({ base, ours, theirs }: Three<T>): Side | undefined {
  if (theirs === base || theirs === ours) return "ours";
  return ours === base ? "theirs" : undefined;
}

/** Merges what is not worth a conflict, such as white space: theirs if only they changed it, and otherwise ours. */
export const mergeQuietly = <T>(versions: Three<T>): T => versions[changedSide(versions) ?? "ours"];

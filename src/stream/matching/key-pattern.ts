import { OrdocError, show } from "../../base/errors.js";

/** A step of letters, digits, `_` and `-`, with stars and choices. Other steps, such as `image/*`, are plain keys. */
const GLOB = /^(?:[\p{L}\p{M}\p{N}_*-]|\{[\p{L}\p{M}\p{N}_*,-]*\})+$/u;

/**
 * Whether a step that is no glob looks like an attempt at a choice: `{a, b}`, or the `{a` that is left when `{a.b,c}`
 * is split at its dot. A step with a slash is taken for a URL template, and so for a plain key.
 */
const isFailedChoice = (step: string): boolean => !step.includes("/") && /\{[^}]+(?:,|$)/.test(step);

const MAX_CHOICES = 10_000;

/** Converts to both cases, since some letters become equal in only one of them, as `ſ` and `s` do in capitals. */
const foldCase = (text: string): string => text.toLowerCase().toUpperCase();

/** The texts between the stars of a glob. */
export type Glob = readonly string[];

/** Each part is taken at its first place, which is never worse than a later one, so nothing backtracks. */
function matchesGlob(glob: Glob, key: string): boolean {
  const first = glob[0] as string;
  if (glob.length === 1) return key === first;
  const last = glob[glob.length - 1] as string;
  if (!key.startsWith(first) || !key.endsWith(last)) return false;
  let at = first.length;
  for (let index = 1; index < glob.length - 1; index++) {
    const part = glob[index] as string;
    at = key.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return at <= key.length - last.length;
}

/** `a{b,c}` gives `ab` and `ac`. */
function expandChoices(step: string): string[] {
  let texts = [""];
  for (const [index, part] of step.split(/[{}]/).entries()) {
    const choices = index % 2 === 0 ? [part] : part.split(",");
    if (texts.length * choices.length > MAX_CHOICES)
      throw new OrdocError("INVALID_PATH", `${show(step)} stands for more than ${MAX_CHOICES} names; use a star`);
    texts = texts.flatMap((text) => choices.map((choice) => text + choice));
  }
  return texts;
}

/** The keys and indexes that one step of a pattern stands for. */
export class KeyPattern {
  /** The keys that match as they are spelled. */
  readonly names: string[] = [];
  /** The choices with a star. If case is ignored, all choices are here, in capitals. */
  readonly globs: Glob[] = [];
  readonly mayMatchIndex: boolean;

  private constructor(
    choices: readonly Glob[],
    private readonly ignoresCase: boolean,
  ) {
    for (const glob of choices) {
      if (glob.length === 1 && !ignoresCase) this.names.push(glob[0] as string);
      else this.globs.push(ignoresCase ? glob.map(foldCase) : glob);
    }
    this.mayMatchIndex = choices.some((glob) => /^\d*$/.test(glob.join("")));
  }

  static literal(key: string, ignoresCase = false): KeyPattern {
    return new KeyPattern([[key]], ignoresCase);
  }

  /** A step that is not in brackets or quotes. It always matches its own spelling, as `{id}` may well be a key. */
  static bare(step: string, ignoresCase: boolean): KeyPattern {
    if (/[*{]/.test(step) && GLOB.test(step)) {
      const globs = [...new Set([step, ...expandChoices(step)])].map((choice) => choice.split("*"));
      return new KeyPattern(globs, ignoresCase);
    }
    if (!isFailedChoice(step)) return KeyPattern.literal(step, ignoresCase);
    const advice = `a choice holds only letters, digits, _, - and *, as in {a,b}; for a key write [${show(step)}]`;
    throw new OrdocError("INVALID_PATH", `${show(step)} is not a step of a pattern: ${advice}`);
  }

  matches(key: string): boolean {
    return this.names.includes(key) || this.matchesGlob(key);
  }

  matchesGlob(key: string): boolean {
    const folded = this.ignoresCase ? foldCase(key) : key;
    return this.globs.some((glob) => matchesGlob(glob, folded));
  }
}

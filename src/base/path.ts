import { OrdocError, show } from "./errors.js";

/** A key or an array index. */
export type PathStep = string | number;

export type Steps = readonly PathStep[];

/** An array (`["a", 0]`), a JSON Pointer (`"/a/0"`) or a dotted path (`'a[0]["b.c"]'`). `""` and `[]` are the root. */
export type Path = string | readonly PathStep[];

/** Decides what a bare `*` or `**` stands for. Paths take them as keys, patterns as wildcards. */
type StepReader<Step> = (bare: string) => Step;

/** `[0]`, `[*]`, `["key"]` or `['key']`; or, first or after a dot, `"key"` or a bare name. */
const STEP =
  /\[(?:(0|[1-9]\d*)|(\*\*?)|("(?:[^"\\]|\\.)*")|'([^']*)')\]|(?<![^.])(?:("(?:[^"\\]|\\.)*")(?![^.[])|[^.[]+)/y;

function invalidPath(path: unknown, advice: string): OrdocError {
  return new OrdocError("INVALID_PATH", `${show(path)} is not a path: ${advice}`);
}

export function parsePointer(pointer: string): string[] {
  if (pointer !== "" && pointer[0] !== "/") throw invalidPath(pointer, 'a JSON Pointer starts with "/"');
  if (/~(?![01])/.test(pointer)) throw invalidPath(pointer, 'in a JSON Pointer write "~" as "~0" and "/" as "~1"');
  const steps = pointer.split("/").slice(1);
  return steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function readQuotedKey(path: string, quoted: string): string {
  try {
    return JSON.parse(quoted);
  } catch {
    throw invalidPath(path, "a key in double quotes is a JSON string");
  }
}

function parseDotted<Step>(path: string, readBare: StepReader<Step>): (Step | PathStep)[] {
  const steps: (Step | PathStep)[] = [];
  // jq and yq users start a path with a dot.
  let at = path[0] === "." ? 1 : 0;
  while (at < path.length) {
    if (steps.length > 0 && path[at] === ".") at++;
    STEP.lastIndex = at;
    const match = STEP.exec(path);
    if (!match) throw invalidPath(path, `expected a key, [index] or ["quoted key"] at character ${at + 1}`);
    const [whole, index, stars, bracketed, singleQuoted, doubleQuoted = bracketed] = match;
    if (index !== undefined) steps.push(Number(index));
    else if (doubleQuoted !== undefined) steps.push(readQuotedKey(path, doubleQuoted));
    else steps.push(singleQuoted ?? readBare(stars ?? whole));
    at += whole.length;
  }
  return steps;
}

/** The steps of a path in any of its three forms, with unquoted names passed through `readBare`. */
export function parseSteps<Step>(path: Path, readBare: StepReader<Step>): (Step | PathStep)[] {
  if (typeof path === "string") return path[0] === "/" ? parsePointer(path).map(readBare) : parseDotted(path, readBare);
  if (!Array.isArray(path)) throw invalidPath(path, "give a string or an array of keys and indexes");
  return [...path].map((step: unknown) => {
    if (typeof step === "string") return readBare(step);
    if (Number.isInteger(step)) return step as number;
    throw invalidPath(path, `the step ${show(step)} is neither a string nor an integer`);
  });
}

export const parsePath = (path: Path): PathStep[] => parseSteps(path, String);

/** The array index that a step names, or -1. */
export function toIndex(step: PathStep): number {
  if (typeof step === "number") return step < 0 ? -1 : step;
  return /^(?:0|[1-9]\d*)$/.test(step) ? Number(step) : -1;
}

export function toPointer(steps: readonly PathStep[]): string {
  return steps.map((step) => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

/** The dotted form, for messages. */
export function showPath(steps: readonly PathStep[]): string {
  if (steps.length === 0) return "the root";
  const parts = steps.map((step, index) => {
    if (typeof step === "number") return `[${step}]`;
    return /^[\w$@\xc0-\u1fff-]{1,60}$/.test(step) ? (index > 0 ? "." : "") + step : `[${show(step)}]`;
  });
  return parts.join("");
}

export function startsWithPath(steps: readonly PathStep[], prefix: readonly PathStep[]): boolean {
  return prefix.length <= steps.length && prefix.every((step, index) => String(step) === String(steps[index]));
}

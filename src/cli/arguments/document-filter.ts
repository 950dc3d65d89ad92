import { isBlankDocument } from "../../document/inspect/blank-document.js";
import { matchesText } from "../../document/inspect/scalar-text.js";
import type { Tree } from "../../document/tree.js";
import { likelyMistake, notFoundWithAdvice } from "../help/path-mistakes.js";
import { matchesIn } from "./find-path.js";
import { allValues, type Options, usageError } from "./options.js";
import { type PathArgument, readPathArgument, splitAssignment } from "./path-argument.js";

interface HasTree {
  readonly tree: Tree;
}

/** One `--where PATH=VALUE`. */
interface WhereTest {
  readonly given: string;
  readonly path: PathArgument;
  readonly text: string;
  /** What to tell the user if no document passes, where the test looks mistyped. */
  advice: string | undefined;
}

const ONE_TEST_ADVICE = '--where has one plain "=", and no other test such as "==" or "!="';

function readWhereTest(given: string): WhereTest {
  const parts = splitAssignment(given);
  if (!parts) throw usageError(`--where takes PATH=VALUE, not "${given}"`);
  const isOtherTest = /[!<>~]$/.test(parts.path) || parts.value.startsWith("=");
  const advice = isOtherTest ? ONE_TEST_ADVICE : undefined;
  return { given, path: readPathArgument(parts.path), text: parts.value, advice };
}

/** The numbers given with `--doc`; undefined for all documents. */
function readIndexes(given: readonly string[]): Set<number> | undefined {
  const wrong = given.find((text) => !/^(?:\d+|all)$/.test(text));
  if (wrong !== undefined) throw usageError(`--doc takes a whole number or "all", not "${wrong}"`);
  return given.length === 0 || given.includes("all") ? undefined : new Set(given.map(Number));
}

/** One filter serves all files of a run: `--where` may pass over whole files, and fails only if it passes over all. */
export class DocumentFilter {
  private hasChosenAny = false;

  private constructor(
    /** Whether `--doc` or `--where` was given. */
    readonly isGiven: boolean,
    private readonly indexes: ReadonlySet<number> | undefined,
    private readonly conditions: readonly WhereTest[],
  ) {}

  static of(options: Options): DocumentFilter {
    const docs = allValues(options, "doc");
    const conditions = allValues(options, "where").map(readWhereTest);
    return new DocumentFilter(docs.length + conditions.length > 0, readIndexes(docs), conditions);
  }

  /** If so, JSON Lines cannot be handled in batches. */
  get choosesByNumber(): boolean {
    return this.indexes !== undefined;
  }

  /** The chosen documents, by default all. A blank one is chosen only by its number. */
  among<Doc extends HasTree>(docs: readonly Doc[]): Doc[] {
    const { indexes } = this;
    for (const index of indexes ?? []) {
      if (index < docs.length) continue;
      throw usageError(`There is no document ${index}: the input has ${docs.length}, and --doc counts from 0`);
    }
    const chosen = docs.filter(
      (doc, index) => (indexes ? indexes.has(index) : !isBlankDocument(doc)) && this.admits(doc),
    );
    this.hasChosenAny ||= chosen.length > 0;
    return chosen;
  }

  /** Like `among`, but without `--where` a blank input gives its first document, which an edit can then fill. */
  amongOrFirst<Doc extends HasTree>(docs: readonly Doc[]): Doc[] {
    const chosen = this.among(docs);
    return chosen.length > 0 || this.conditions.length > 0 ? chosen : docs.slice(0, 1);
  }

  /** Whether `--where` has found no document so far. */
  get isUnmet(): boolean {
    return !this.hasChosenAny && this.conditions.length > 0;
  }

  /** Throws if `--where` has found no document. */
  finish(): void {
    if (!this.isUnmet) return;
    const problem = `No document has ${this.conditions.map(({ given }) => given).join(" and ")}`;
    const advice = this.conditions.find((condition) => condition.advice)?.advice;
    throw notFoundWithAdvice(problem, advice);
  }

  private admits({ tree }: HasTree): boolean {
    const root = tree.root.value;
    return this.conditions.every((condition) => {
      const path = condition.path(root);
      const matches = matchesIn(tree, path);
      if (matches.length === 0 && !path.query && !this.hasChosenAny) condition.advice ??= likelyMistake(root, path);
      return matches.some(({ site }) => matchesText(site, condition.text));
    });
  }
}

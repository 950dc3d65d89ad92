import { OrdocError } from "./errors.js";

export type Undo = () => void;

/** Runs `change`, and `undo` if it throws. */
export function allOrNothing<Result>(undo: Undo, change: () => Result): Result {
  try {
    const result = change();
    if (result instanceof Promise) {
      throw new OrdocError("INVALID_ARGUMENT", "A transaction cannot be asynchronous; await before it starts");
    }
    return result;
  } catch (error) {
    undo();
    throw error;
  }
}

/** Takes back the changes to a document: each records its undo here, and a run that throws plays them in reverse. */
export class Journal {
  /** Undefined outside a run, where nothing is recorded. */
  private undos: Undo[] | undefined;

  constructor(private readonly afterRollback?: () => void) {}

  get isRunning(): boolean {
    return this.undos !== undefined;
  }

  record(undo: Undo): void {
    this.undos?.push(undo);
  }

  /** Sets properties of `target` so that a rollback resets them. */
  assign<Target extends object>(target: Target, changes: Partial<Target>): void {
    if (this.undos) {
      const before: Partial<Target> = {};
      for (const name in changes) before[name] = target[name];
      this.undos.push(() => Object.assign(target, before));
    }
    Object.assign(target, changes);
  }

  /** Runs `change`, all or nothing. Runs may nest. */
  run<Result>(change: () => Result): Result {
    const outer = this.undos;
    const undos = outer ?? [];
    const start = undos.length;
    const rollBack = (): void => {
      this.undos = undefined;
      const changes = undos.splice(start).reverse();
      for (const undo of changes) undo();
      if (changes.length > 0) this.afterRollback?.();
    };
    this.undos = undos;
    try {
      return allOrNothing(rollBack, change);
    } finally {
      this.undos = outer;
    }
  }
}

/** A journal that never runs, for changes that record no undo. */
export const UNRECORDED: Journal = /* @__PURE__ */ new Journal();

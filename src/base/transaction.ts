import { OrdocError } from "./errors.js";

/** Runs `change`, and `restore` if it throws. */
export function runTransaction<T>(restore: () => void, change: () => T): T {
  try {
    const result = change();
    if (result instanceof Promise) {
      throw new OrdocError("INVALID_ARGUMENT", "A transaction cannot be asynchronous; await before it starts");
    }
    return result;
  } catch (error) {
    restore();
    throw error;
  }
}

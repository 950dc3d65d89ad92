import type { TextEdit } from "../text-edits.js";

/** Collects the edits of a text, leaving out those that would change nothing. */
export class EditList {
  readonly edits: TextEdit[] = [];

  constructor(protected readonly text: string) {}

  replace(from: number, to: number, text: string): void {
    if (to - from !== text.length || !this.text.startsWith(text, from))
      this.edits.push({ offset: from, length: to - from, text });
  }
}

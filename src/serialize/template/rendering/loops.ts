/** What a loop would repeat although it may stand only once: a key that is always the same, or a whole value. */
import { NO_NODE } from "../../../parse/nodes.js";
import { countBefore, covers } from "../../../parse/stretches.js";
import { type Action, opensLoop } from "../../../parse/yaml/template/roles.js";
import { type Hazard, newOddities, type Oddity, type Reading } from "./reading.js";

const MESSAGE = "This loop of the template would repeat a key or value that may stand only once; make the edit by hand";

function repeats(reading: Reading): Oddity[] {
  const { outline, structure, text, directives } = reading;
  const found: Oddity[] = [];
  /** Notes a loop around `offset` that `holder` is outside of. */
  const check = (holder: number, offset: number, what: string): void => {
    const outermost = structure.innerBlockAt(holder, offset);
    for (let branch = structure.branchAt(offset); outermost && branch; branch = branch.outer) {
      const opener = branch.block.heads[0] as Action;
      if (!covers(outermost, opener.from) || !opensLoop(text, opener)) continue;
      found.push({
        signature: `${countBefore(directives, opener.from)} ${what}`,
        offset: opener.from,
        message: MESSAGE,
      });
    }
  };
  if (outline.root === NO_NODE) return found;
  if (!outline.isBlock(outline.root)) check(outline.root, outline.start(outline.root), "value");
  for (let node = outline.root; node < outline.after(outline.root); node++) {
    for (const child of outline.isMap(node) ? reading.children(node) : []) {
      if (!outline.isPlaceholder(outline.keyOf(child))) check(node, outline.memberStart(child), "key");
    }
  }
  return found;
}

export const newRepeats = (before: Reading, after: Reading): Hazard[] => newOddities(repeats(before), repeats(after));

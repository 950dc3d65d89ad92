/** Holds the YAML scanner to the adapter over `yaml`. The caller gives the modules, from the source or from a build. */
import assert from "node:assert/strict";

const SETTINGS = { format: "yaml", many: true, keepsLayout: true, maxDepth: 512, maxAliasExpansion: 1e6 };

const ACCESSORS = [
  ...["kind", "start", "end", "after", "keyOf", "memberStart", "indicatorEnd", "outerColumn", "outerStart", "headEnd"],
  ...["aliasTarget", "anchorOf", "tagOf", "tagNameOf", "blockScalarOf", "isMerge", "keyText"],
];

/** All that an outline tells, as plain data. */
export function snapshot(outline) {
  const { from, to, root, faults, hasAnchors, envelope } = outline;
  const nodes = Array.from({ length: root < 0 ? 0 : outline.after(root) }, (_, node) =>
    ACCESSORS.map((name) => outline[name](node)),
  );
  const lists = [outline.references, outline.anchorNames, envelope.tagHandles].map((list) => Array.from(list));
  return JSON.stringify({ from, to, root, faults, hasAnchors, envelope, lists, nodes });
}

function outcome(read) {
  try {
    return read().map(snapshot);
  } catch (error) {
    if (error.name !== "OrdocError") throw error;
    return { code: error.code, message: error.message };
  }
}

export function createDifferential({ SourceText, readPiece, readYaml, scanOutline, withStream }) {
  const inStream = (text, tolerant, job) => withStream(new SourceText(text), { ...SETTINGS, tolerant }, job);
  const byAdapter = (text, tolerant) =>
    outcome(() => inStream(text, tolerant, (stream) => readPiece(stream, 0, text.length, [])));
  const byBoth = (text, tolerant, handover) =>
    outcome(() => readYaml(new SourceText(text), { ...SETTINGS, tolerant }, handover));

  /** Whether the scanner reads every document of the text. */
  const isScanned = (text) =>
    inStream(text, true, (stream) => {
      for (let from = 0; ; ) {
        const outline = scanOutline(stream, from);
        if (!outline || outline.to === text.length) return outline !== undefined;
        from = outline.to;
      }
    });

  /** Whatever the scanner accepts, it reads as the adapter does. Tolerant reading shows every fault and node. */
  function checkScanner(text) {
    assert.deepEqual(byBoth(text, true), byAdapter(text, true), JSON.stringify(text));
  }

  /** Reading a text as a large one, with stand-ins wherever they fit, changes neither the outline nor the first fault. */
  function checkStandIns(text) {
    const expected = byAdapter(text, false);
    const actual = byBoth(text, false, { wholeLength: 0, shortestRun: 8 });
    // Where no later quote ends an open one, `yaml` alone reports it at the end of the text.
    const hasOpenQuote = expected.code && /Missing closing/.test(JSON.stringify([actual, byAdapter(text, true)]));
    if (hasOpenQuote) assert.ok(actual.code, JSON.stringify(text));
    else assert.deepEqual(actual, expected, JSON.stringify(text));
  }

  return { isScanned, checkScanner, checkStandIns };
}

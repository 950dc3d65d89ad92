/** @module-tag slow */
import assert from "node:assert/strict";
import { describe, it } from "vitest";
import * as ordoc from "../../src/index.js";
import { generateDocument, randomValue } from "../support/generate.js";
import { describe as describeValue, readElsewhere } from "../support/judges.js";
import { allPaths, applyEdits, assertTruth, holdLawsBlindly, withLog } from "../support/laws.js";
import { collectionsOf, commentsOf, editBoth, freshKey, fromModel } from "../support/mirror.js";
import { forSeeds } from "../support/random.js";

const { convert, diff, marshal, unmarshal } = ordoc;
const FORMATS = ["json", "jsonc", "json5", "yaml"];
const commentsIn = (text) => text.match(/\bc\d+z/g) ?? [];

describe.each(FORMATS)("the laws in %s", (format) => {
  /** Runs `check` on generated documents, showing the document if it fails. */
  const forDocuments = (count, usesAnchors, check) =>
    forSeeds(count, (random) =>
      withLog((log) => {
        const { text, model } = generateDocument(random, format, usesAnchors);
        log(text);
        check({ text, model, doc: unmarshal(text, { format }), random, log });
      }),
    );

  it("Identity: reading, and setting equal values, changes nothing", () => {
    forDocuments(40, true, ({ text, doc }) => {
      const twin = unmarshal(text, { format });
      for (const path of allPaths(doc.root)) doc.set(path, twin.get(path));
      doc.update(twin.root);
      assert.equal(marshal(doc), text);
      assert.deepEqual(doc.edits(), []);
    });
  });

  it("Truth: edits with awkward strings in varied layouts match a simple model, and keep comments", () => {
    forDocuments(100, false, ({ text, model, doc, random, log }) => {
      for (let count = 1 + random.below(6); count > 0 && model?.members; count--) {
        editBoth(doc, model, random, log);
        if (count > 1 && random.chance(0.5)) continue;
        const written = marshal(doc);
        log("gives", written);
        assertTruth(ordoc, written, format, [fromModel(model)]);
        assert.equal(applyEdits(text, doc.edits()), written);
        for (const comment of commentsOf(model)) assert.ok(written.includes(comment), `${comment} is lost`);
        assert.equal(new Set(commentsIn(written)).size, commentsIn(written).length, "a comment is doubled");
        assert.ok(!text.includes("\r\n") || !/(?<!\r)\n/.test(written), "LF in a CRLF file");
      }
    });
  });

  it("Undo: adding an entry and deleting it from the written text gives the original", () => {
    forDocuments(100, false, ({ text, model, doc, random, log }) => {
      const { node, path } = random.pick(collectionsOf(model).filter((found) => found.node.members.length > 0)) ?? {};
      if (!node) return;
      const mark = random.pick(node.members).key;
      const added = [...path, node.isMap ? freshKey(node, random) : random.below(node.members.length + 1)];
      if (node.isMap) doc.set(added, randomValue(random), random.pick([{}, { before: mark }, { after: mark }]));
      else doc.insert(added, randomValue(random));
      log(added, marshal(doc));
      const written = marshal(doc);
      doc.delete(added);
      assert.equal(marshal(doc), text);
      // Truth wins: a block scalar that becomes last again keeps its line end. Generated ones end in "# no".
      const followsOpenBlock = text.endsWith("# no") && written.startsWith(text);
      const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
      const reread = unmarshal(written, { format });
      reread.delete(added);
      assert.equal(marshal(reread), followsOpenBlock ? text + lineEnd : text);
    });
  });

  it("Truth and Nothing lost hold for blind edits, with aliases and subtrees of other documents", () => {
    forSeeds(40, (random) => {
      const [text, donor] = [0, 1].map(() => generateDocument(random, format, true).text);
      holdLawsBlindly(ordoc, text, format, random, donor);
    });
  });

  it("applying diff(a, b) to a gives b, and so does update", () => {
    forDocuments(40, true, ({ text, doc, random, log }) => {
      const other = unmarshal(text, { format });
      for (let count = random.below(4); count > 0; count--) {
        const path = random.pick(allPaths(other.root));
        if (path.length > 0 && random.chance(0.4)) other.patch([{ op: "remove", path: toPointer(path) }]);
        else other.set(path, randomValue(random), { aliases: "follow" });
      }
      log(other.root);
      const loosely = { sorted: true, rounded: true };
      for (const changed of [unmarshal(text, { format }).update(other.root), doc.patch(diff(doc, other))]) {
        log(marshal(changed));
        assert.equal(
          describeValue(readElsewhere(marshal(changed), format)[0], loosely),
          describeValue(other.root, loosely),
        );
      }
    });
  });

  it("format keeps meaning and comments, and a second run changes nothing", () => {
    forDocuments(70, true, ({ text, doc, random, log }) => {
      const options = {
        format,
        indent: random.pick(format === "yaml" ? [1, 2, 4] : [0, 2, "\t"]),
        eol: random.pick([undefined, "\r\n"]),
      };
      const start = random.below(text.length);
      const [once, partly] = [options, { ...options, range: { start, end: start + random.below(60) } }].map((all) =>
        ordoc.format(text, all),
      );
      log(options.indent, once, start, partly);
      for (const formatted of [once, partly]) {
        assertTruth(ordoc, formatted, format, [doc.root]);
        assert.deepEqual(commentsIn(formatted), commentsIn(text));
      }
      assert.equal(ordoc.format(once, options), once);
    });
  });

  it("convert keeps values and order, and every comment where the target has them", () => {
    forDocuments(70, true, ({ text, doc, random, log }) => {
      const target = random.pick(FORMATS);
      const losses = [];
      const converted = convert(doc, target, {
        onLoss: (loss) => losses.push(text.slice(loss.range.start.offset, loss.range.end.offset)),
      });
      log(target, converted);
      assertTruth(ordoc, converted, target, [doc.root]);
      for (const comment of commentsIn(text))
        assert.ok((target === "json" ? losses.join() : converted).includes(comment), `${comment} is lost`);
    });
  });
});

const toPointer = (path) => path.map((step) => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");

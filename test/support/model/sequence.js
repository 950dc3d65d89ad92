/** Runs one random sequence of steps on the model and on three documents. `ordoc` is the library under test. */
import assert from "node:assert/strict";
import { generateDocument } from "../generate.js";
import { readElsewhere } from "../judges.js";
import { applyEdits } from "../laws.js";
import { checkComments, checkDocument, checkLocality, checkOutput, checkOwners } from "./checks.js";
import { Refusal } from "./editor.js";
import { canBeMerged, cloneMember, homesIn, Undecided, writtenMembers } from "./nodes.js";
import { readGenerated, readModel } from "./read.js";
import { smallDocument } from "./small-documents.js";
import { pickStep } from "./steps.js";

/** A document, and the other documents that it took values from. */
class Session {
  donors = [];

  constructor(ordoc, text, format, isWritten) {
    Object.assign(this, { ordoc, format, isWritten, doc: ordoc.unmarshal(text, { format }) });
  }

  openDonor(text) {
    const doc = this.ordoc.unmarshal(text, { format: this.format });
    this.donors.push({ doc, text });
    return doc;
  }

  /** Returns the code of the refusal, if there is one. */
  attempt(step) {
    let code;
    try {
      step.apply(this);
    } catch (error) {
      if (!(error instanceof this.ordoc.OrdocError)) throw error;
      code = error.code;
    }
    if (this.isWritten) this.text = this.ordoc.marshal(this.doc);
    return code;
  }
}

function predictStep(context) {
  for (;;) {
    const expected = cloneMember(context.top);
    let step;
    try {
      step = pickStep(context);
      return { step, expected, touched: step.predict(expected) };
    } catch (error) {
      if (error instanceof Refusal) return { step, code: error.code };
      if (!(error instanceof Undecided)) throw error;
    }
  }
}

const hasBrokenMerge = (top) => writtenMembers(top).some(({ isMerge, node }) => isMerge && !canBeMerged(node));

function hasCopies(top) {
  const identities = [...homesIn(top).keys()].flatMap(({ identity }) => identity ?? []);
  return new Set(identities).size < identities.length;
}

/** Whether the document may now know more than its text shows. The manual lists these cases. */
function hidesState(step, expected) {
  const mayHideAlias = step.mayKeepAliasText && writtenMembers(expected).some(({ node }) => node.anchor);
  return mayHideAlias || hasBrokenMerge(expected) || (step.isSharing && step.hasReferences);
}

class Sequence {
  constructor(ordoc, generated, format, random) {
    Object.assign(this, { ordoc, generated, format, text: generated.text });
    this.main = this.open(true);
    this.unread = this.open(false);
    this.state = readGenerated(generated, format);
    // Once it is blind, the model only picks the steps, and the text is held to the document's own values.
    this.context = { random, format, stepNumber: 0, isBlind: false };
    this.log = [JSON.stringify(generated.text)];
  }

  open(isWritten) {
    return new Session(this.ordoc, this.text, this.format, isWritten);
  }

  step() {
    const { main, context } = this;
    context.top = this.state.top;
    context.text = this.text;
    context.stepNumber++;
    const prediction = predictStep(context);
    const { step, code } = prediction;
    this.log.push(step.label);
    const refusal = main.attempt(step);
    if (main.text !== this.text) this.log.push(`  gives ${JSON.stringify(main.text)}`);
    if (!context.isBlind) assert.equal(refusal, code, `the refusal is ${refusal}, not ${code}`);
    assert.equal(this.unread.attempt(step), refusal, "a twin that nobody reads is refused differently");
    context.deletedNode = refusal ? undefined : step.deletedNode;
    if (refusal || step.changesNothing) assert.equal(main.text, this.text, "the text changed");
    else this.accept(prediction);
    checkDocument(main.doc, this.state.top);
  }

  accept(prediction) {
    const { main, context } = this;
    const { step, expected } = prediction;
    const next = readModel(main.text, this.format);
    if (!context.isBlind) {
      checkOutput(expected, next.top);
      checkComments(next.top, main.text);
      if (this.generated.isSmall) step.checkText?.(main.text, next);
      if (this.generated.isSmall) checkOwners(main.doc, next.top);
      context.isBlind = hidesState(step, expected);
      // The text does not tell which collections are copies of each other.
      const needsHistory = step.usesDeleted || (step.followsIdentity && hasCopies(this.state.top));
      if (!needsHistory && !hasBrokenMerge(expected)) this.checkReread(prediction);
    }
    context.hasKeptComments ||= step.keepComments;
    context.hasChosenFlow ||= step.choosesFlow;
    context.hasLiveShares ||= step.isSharing;
    this.text = main.text;
    this.state = next;
  }

  /** A twin that is read from the last output takes the step too. Locality is measured against what was read. */
  checkReread({ step, expected, touched }) {
    const { main } = this;
    const twin = this.context.stepNumber === 1 ? main : this.open(true);
    if (twin !== main) assert.equal(twin.attempt(step), undefined, "a twin that was read from the output refuses");
    if (twin.text !== main.text) checkOutput(expected, readModel(twin.text, this.format).top);
    checkLocality(this.text, this.state.tokens, touched, twin.text);
  }

  finish() {
    const { ordoc, main, text, format } = this;
    assert.equal(ordoc.marshal(this.unread.doc), text, "a twin that nobody has read gives another text");
    assert.equal(applyEdits(this.generated.text, main.doc.edits()), text, "the edits give another text");
    for (const donor of this.context.isBlind ? [] : main.donors)
      assert.equal(ordoc.marshal(donor.doc), donor.text, "another document changed");
    if (format !== "yaml") readElsewhere(text, format);
    return { input: this.generated.text, text, top: this.state.top };
  }
}

function pickDocument(random, format) {
  if (random.chance(0.98)) return smallDocument(random, format, "c");
  const { text, model } = generateDocument(random, format, true);
  // `yaml` stumbles over a byte order mark before a list.
  return { text: text.replace("\ufeff", ""), model };
}

/** Returns the input, the last output and its model. A failure tells the input and the steps. */
export function runSequence(ordoc, format, random, mostSteps) {
  const sequence = new Sequence(ordoc, pickDocument(random, format), format, random);
  try {
    for (let left = 1 + random.below(mostSteps); left > 0; left--) sequence.step();
    return sequence.finish();
  } catch (error) {
    throw new Error(`${error.message}\n${sequence.log.join("\n")}`, { cause: error });
  }
}

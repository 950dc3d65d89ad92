/** Reads a template's new text, and refuses it unless all that was not edited is read and rendered as it was. */
import type { PathStep } from "../../../base/path.js";
import type { JsonValue } from "../../../model/values/types.js";
import { NO_NODE } from "../../../parse/nodes.js";
import { countBefore, spanAt } from "../../../parse/spans.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { Action } from "../../../parse/yaml/template/roles.js";
import { crossesDirective, disturbsDirective, templateRefusal } from "../../guards/template-refusals.js";
import type { KeptSpan, Output } from "../../output.js";
import { findHazard } from "../rendering/hazards.js";
import type { TemplateView } from "../rendering/template-view.js";
import type { OriginTracker } from "./origin-tracker.js";
import { readsAs } from "./reads-back.js";
import { firstChangedDirective, rereadTemplate, viewOf } from "./reread.js";

/** A value of the old text, and the path that it has in the new one. */
export interface CarriedValue {
  readonly node: number;
  readonly path: readonly PathStep[];
}

/** What the writer knows of the text that it wrote. */
export interface WriterReport {
  readonly out: Output;
  /** What the document holds. Undefined if the text is known to read back as something else, and is not compared. */
  readonly value: JsonValue | undefined;
  readonly tracker: OriginTracker;
  /** The values that were printed at another path. */
  readonly carried: readonly CarriedValue[];
  /** The values that have an action beside their key, and gained their first entry or lost their last. */
  readonly filledOrEmptied: readonly CarriedValue[];
}

class TemplateReview {
  private readonly kept: readonly KeptSpan[];
  private readonly keptFromHost: readonly KeptSpan[];
  private readonly members = new Map<number, Map<PathStep, number>>();
  private readonly before: TemplateView;
  private readonly after: TemplateView;

  constructor(
    private readonly host: YamlOutline,
    private readonly written: YamlOutline,
    private readonly report: WriterReport,
  ) {
    const { out, filledOrEmptied } = report;
    this.kept = out.keptSpans();
    this.keptFromHost = this.kept.toSorted((a, b) => a.from - b.from);
    this.before = viewOf(
      host,
      filledOrEmptied.map(({ node }) => node),
    );
    this.after = viewOf(
      written,
      filledOrEmptied.map(({ path }) => this.nodeAt(path)).filter((node) => node !== NO_NODE),
    );
  }

  checkDirectives(): void {
    const { host, before, after } = this;
    const changed = firstChangedDirective(before, after);
    if (changed) throw disturbsDirective(host, changed.from);
    if (after.directives.length === before.directives.length) return;
    throw templateRefusal(host, host.from, "The edit would add a directive to the template; make it by hand");
  }

  /** Text that was kept must still stand between the same two directives. */
  checkKeptText(): void {
    for (const { from, to, offset } of this.kept) {
      const first = this.host.text.slice(from, to).search(/\S/);
      if (first >= 0) this.checkSide(from + first, this.host.from + offset + first);
    }
  }

  /**
   * A value that was moved must stay between the same two directives. One that is also still in its old place is a
   * copy, which may go anywhere.
   */
  checkCarried({ node, path }: CarriedValue): void {
    const { host, written } = this;
    const indicatorEnd = host.indicatorEnd(node);
    const mark = indicatorEnd > 0 ? indicatorEnd - 1 : host.start(node);
    if (spanAt(this.keptFromHost, mark)) return;
    const landed = this.nodeAt(path);
    if (landed !== NO_NODE) this.checkSide(host.memberStart(node), written.memberStart(landed));
  }

  checkRendering(): void {
    const hazard = findHazard(this.before, this.after, this.report.tracker.originsIn(this.written));
    if (hazard) throw templateRefusal(this.host, this.oldOffset(hazard.offset), hazard.message);
  }

  /**
   * The offset in the old text at which to report a hazard. New text counts as standing where the kept text before it
   * ends.
   */
  private oldOffset(newOffset: number): number {
    const index = countBefore(this.after.directives, newOffset);
    if (this.after.directives[index]?.from === newOffset) return (this.before.directives[index] as Action).from;
    const written = newOffset - this.host.from;
    const span = this.kept.findLast(({ offset }) => offset <= written);
    return span ? Math.min(span.from + written - span.offset, span.to) : this.host.from;
  }

  private checkSide(oldOffset: number, newOffset: number): void {
    const passed = countBefore(this.after.directives, newOffset);
    if (passed !== countBefore(this.before.directives, oldOffset)) throw crossesDirective(this.host, oldOffset);
  }

  private nodeAt(path: readonly PathStep[]): number {
    return path.reduce<number>((parent, step) => this.memberOf(parent, step), this.written.root);
  }

  private memberOf(parent: number, step: PathStep): number {
    if (parent === NO_NODE) return NO_NODE;
    const members = this.members.get(parent) ?? new Map(this.written.members(parent));
    this.members.set(parent, members);
    return members.get(step) ?? NO_NODE;
  }
}

const misread = (host: YamlOutline): Error =>
  templateRefusal(
    host,
    host.from,
    "After the edit, the template would not read back as it should; make the edit by hand",
  );

export function review(host: YamlOutline, report: WriterReport): void {
  const { out, value, carried } = report;
  const own = out.toString();
  if (own === host.text.slice(host.from, host.textEnd)) return;
  const written = rereadTemplate(host, own.slice(0, own.length - (host.textEnd - host.to)));
  if (!written) throw misread(host);
  const checks = new TemplateReview(host, written, report);
  checks.checkDirectives();
  checks.checkKeptText();
  for (const each of carried) checks.checkCarried(each);
  checks.checkRendering();
  if (value !== undefined && !readsAs(written.rootValue(), value)) throw misread(host);
}

/** Reads a template's new text, and refuses it unless the directives, and the entries among them, are where they were. */
import type { PathStep } from "../../base/path.js";
import { equalValues } from "../../model/values/equal.js";
import type { JsonValue } from "../../model/values/types.js";
import { skipSpacesBack } from "../../parse/lines.js";
import { NO_NODE } from "../../parse/nodes.js";
import { SourceText } from "../../parse/source-text.js";
import { countBefore } from "../../parse/yaml/lenient/actions.js";
import { readAgain } from "../../parse/yaml/lenient/read.js";
import type { Template } from "../../parse/yaml/lenient/template.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { readTolerantly } from "../../parse/yaml/tolerant/read.js";
import type { KeptSpan, Output } from "../output.js";
import { crossesDirective, disturbsDirective, refusal } from "./refusals.js";

/** A value of the template that was printed at another path. */
export interface Carried {
  readonly node: number;
  readonly path: readonly PathStep[];
}

/** Each directive with its indentation. One that trims the white space after it also depends on what is around it. */
function signaturesOf(template: Template | undefined): string[] {
  if (!template) return [];
  const { text, masked, directives } = template;
  const firstContent = masked.search(/\S|$/);
  return directives.map((directive) => {
    const written = text.slice(skipSpacesBack(text, directive.from), directive.to);
    const joined = template.joinedAfter(directive);
    return joined === undefined ? written : `${written} ${joined} ${directive.from < firstContent}`;
  });
}

class Review {
  private readonly kept: readonly KeptSpan[];
  private readonly keptFromHost: readonly KeptSpan[];
  private readonly members = new Map<number, Map<PathStep, number>>();

  constructor(
    private readonly host: YamlOutline,
    private readonly template: Template,
    private readonly written: YamlOutline,
    out: Output,
  ) {
    this.kept = out.keptSpans();
    this.keptFromHost = this.kept.toSorted((a, b) => a.from - b.from);
  }

  checkDirectives(): void {
    const before = signaturesOf(this.template);
    const after = signaturesOf(this.written.structure?.template);
    const changed = before.findIndex((signature, index) => signature !== after[index]);
    if (changed >= 0) throw disturbsDirective(this.host, this.template.directives[changed]?.from ?? 0);
    if (after.length === before.length) return;
    throw refusal(this.host, this.host.from, "The edit would add a directive to the template; make it by hand");
  }

  checkKeptText(): void {
    for (const { from, to, offset } of this.kept) {
      const blank = this.host.text.slice(from, to).search(/\S/);
      if (blank >= 0) this.checkSide(from + blank, this.host.from + offset + blank);
    }
  }

  /** A value that is still in its old place too is a copy, which may go anywhere. */
  checkCarried({ node, path }: Carried): void {
    const { host, written } = this;
    const indicatorEnd = host.indicatorEnd(node);
    const mark = indicatorEnd > 0 ? indicatorEnd - 1 : host.start(node);
    const span = this.keptFromHost[countBefore(this.keptFromHost, mark + 1) - 1];
    if (span && span.to > mark) return;
    const landed = path.reduce<number>((parent, step) => this.memberOf(parent, step), written.root);
    if (landed !== NO_NODE) this.checkSide(host.memberStart(node), written.memberStart(landed));
  }

  private checkSide(oldOffset: number, newOffset: number): void {
    const passed = this.written.structure?.template.directivesBefore(newOffset) ?? 0;
    if (passed !== this.template.directivesBefore(oldOffset)) throw crossesDirective(this.host, oldOffset);
  }

  private memberOf(parent: number, step: PathStep): number {
    if (parent === NO_NODE) return NO_NODE;
    const members = this.members.get(parent) ?? new Map(this.written.members(parent));
    this.members.set(parent, members);
    return members.get(step) ?? NO_NODE;
  }
}

const misread = (host: YamlOutline): Error =>
  refusal(host, host.from, "After the edit, the template would not read back as it should; make the edit by hand");

/** `value` is what the document holds, or undefined if the text cannot be held to that. */
export function review(
  host: YamlOutline,
  template: Template,
  out: Output,
  value: JsonValue | undefined,
  carried: readonly Carried[],
): void {
  const own = out.toString();
  if (own === host.text.slice(host.from, host.textEnd)) return;
  // A block may span documents, so the others are read too.
  const body = own.slice(0, own.length - (host.textEnd - host.to));
  const source = new SourceText(template.text.slice(0, host.from) + body + template.text.slice(host.to));
  const written = readAgain(source, host, readTolerantly)?.find(({ from }) => from === host.from);
  if (!written || written.faults.length > host.faults.length) throw misread(host);
  const checks = new Review(host, template, written, out);
  checks.checkDirectives();
  checks.checkKeptText();
  for (const each of carried) checks.checkCarried(each);
  if (value !== undefined && !equalValues(written.rootValue(), value, "unordered")) throw misread(host);
}

import type { Container } from "../../../model/values/types.js";
import type { Remarks } from "../../comments/owned.js";
import type { Frame } from "../../plan/frame.js";
import type { Member } from "../../plan/members.js";
import type { Plan } from "../../plan/plan.js";
import { TemplateWriter } from "./template-writer.js";

const marked = (comments: readonly string[]): string[] => comments.map((each) => each.replace(/^#(?![!@])/, "#!"));

/** ytt refuses a comment that does not start with `#!`, since it may be code that has lost its `@`. */
export class YttWriter extends TemplateWriter {
  override remarksOf(member: Member): Remarks {
    const { above, beside, below } = super.remarksOf(member);
    return { above: marked(above), beside: marked(beside), below: marked(below) };
  }

  protected override planFor(value: Container, members: Member[], frame: Frame): Plan {
    const withMarks = (member: Member): Member => {
      const { above, beside } = member.note;
      return { ...member, note: { ...member.note, above: above && marked(above), beside: beside && marked(beside) } };
    };
    return super.planFor(value, members.map(withMarks), frame);
  }
}

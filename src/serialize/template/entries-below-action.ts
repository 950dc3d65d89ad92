/**
 * An action beside a key is that key's value. If it writes lines, more entries can follow it:
 *
 *     labels: {{- include "labels" . | nindent 2 }}
 *       tier: web
 */

import { ensureIdentity, identityOf } from "../../model/provenance/identity.js";
import type { Container } from "../../model/values/types.js";
import { Kind } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { startingIn } from "../../parse/spans.js";
import { statedIndent } from "../../parse/yaml/template/roles.js";
import { perOutline } from "../habits.js";
import { writesBreakFirst } from "./rendering/action-output.js";

/** The column of the entries that the value at `node` writes, if it is nothing but such an action. */
export function columnBelow(outline: Outline, node: number): number | undefined {
  const { text, structure } = outline;
  const [action] = startingIn(structure?.template.actions ?? [], outline.start(node), outline.end(node));
  const isAlone =
    outline.kind(node) === Kind.Plain && action?.from === outline.start(node) && action.to === outline.end(node);
  return isAlone && writesBreakFirst(text, action) ? statedIndent(text, action) : undefined;
}

/**
 * The node of the action above each container. The key is the container's identity, so that its copies are found too.
 */
const actionsByIdentity = /* @__PURE__ */ perOutline(() => new Map<number | undefined, number>());

/** Makes `container` the entries below the action at `node`, rather than a value in its place. */
export function markBelowAction(outline: Outline, container: Container, node: number): void {
  actionsByIdentity(outline).set(ensureIdentity(container), node);
}

/** The node of the action that `container` was marked as standing below, if any. */
export const actionAbove = (outline: Outline, container: Container): number | undefined =>
  actionsByIdentity(outline).get(identityOf(container));

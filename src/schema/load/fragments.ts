/** The part of a reference after its `#`: a JSON Pointer, or the name of an anchor. */
import { parsePointer } from "../../base/path.js";
import { lacksKeyword } from "./drafts.js";
import { isKeywords, type Resource, rootSchemaOf, type Subschema, subschemaAt, textAt } from "./subschema.js";

export function fragmentOf(reference: string): string {
  const fragment = reference.includes("#") ? reference.slice(reference.indexOf("#") + 1) : "";
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

export function findFragment(resource: Resource, fragment: string): Subschema | undefined {
  if (fragment === "") return rootSchemaOf(resource);
  if (!fragment.startsWith("/") || /~(?![01])/.test(fragment)) return resource.anchors.get(fragment);
  let found: Subschema | undefined = rootSchemaOf(resource);
  for (const step of parsePointer(fragment)) found &&= subschemaAt(found, step);
  return found ?? (fragment === "/" ? rootSchemaOf(resource) : undefined);
}

function addAnchor(anchors: Map<string, Subschema>, name: string, subschema: Subschema): void {
  if (!anchors.has(name)) anchors.set(name, subschema);
}

/**
 * Registers the names that a subschema has in its resource. An anchor keyword of another draft still gives a name, but
 * it is postponed, so that it loses to a proper anchor with the same name.
 */
export function addAnchors(subschema: Subschema, id: string | undefined, postpone: (job: () => void) => void): void {
  const { value, resource } = subschema;
  const { anchors, dynamicAnchors, draft } = resource;
  const fragment = fragmentOf(id ?? "");
  if (fragment) addAnchor(anchors, fragment, subschema);
  for (const keyword of ["$anchor", "$dynamicAnchor"]) {
    const name = textAt(value, keyword);
    if (!name) continue;
    if (lacksKeyword(draft, keyword)) postpone(() => addAnchor(anchors, name, subschema));
    else {
      addAnchor(anchors, name, subschema);
      if (keyword === "$dynamicAnchor") addAnchor(dynamicAnchors, name, subschema);
    }
  }
  const isRecursive = value === resource.value && isKeywords(value) && value.$recursiveAnchor === true;
  if (isRecursive && !lacksKeyword(draft, "$recursiveAnchor")) dynamicAnchors.set("", subschema);
}

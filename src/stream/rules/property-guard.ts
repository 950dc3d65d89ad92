/**
 * A rule's function that mistakes a `JsonMap` for a plain object would fail in silence: `user.token = "*"` and
 * `delete user.token` leave the token, and `user.isPrivate` is never true. This file turns such uses into errors.
 */
import { OrdocError, show } from "../../base/errors.js";
import { isContentsProxy } from "../../model/collections/introspection.js";
import { JsonHash } from "../../model/values/json-hash.js";
import { JsonMap } from "../../model/values/json-map.js";
import { isContainer, type JsonValue } from "../../model/values/types.js";

/** Code that takes any value may ask for these, and expects them to be missing. */
const PROBES = ["length", "then"];

/** The properties that ordoc itself assigns to a map, which therefore get no trap. */
const MAP_FIELDS = ["contents", "hash", "nestedIn", "ownProvenance"];

class Misuse extends Error {
  constructor(key: string) {
    const advice = "use its get, set and delete, or give the rule plain: true for plain objects";
    super(`used ${show(key)} as a property of a JsonMap; ${advice}`);
  }
}

/**
 * A trap is a property that throws when it is used. Maps that share traps share a shape in the engine, which is fast.
 */
const traps = /* @__PURE__ */ new Map<string, PropertyDescriptor>();
const MAX_TRAPS = 1000;

function newTrap(slice: string): PropertyDescriptor {
  // The key is copied, since a slice of the body would keep all of the body in memory.
  const key = [...slice].join("");
  const refuse = (): never => {
    throw new Misuse(key);
  };
  // A key such as `size` or `filter` is also a member of every map, which must go on working.
  function member(this: JsonMap): unknown {
    return Reflect.get(JsonMap.prototype, key, this);
  }
  const trap = { get: key in JsonMap.prototype ? member : refuse, set: refuse, configurable: true };
  if (traps.size >= MAX_TRAPS) traps.clear();
  traps.set(key, trap);
  return trap;
}

/** Makes the properties that are named like the map's keys throw, and returns their names. */
function trapKeys(map: JsonMap): string[] {
  const keys: string[] = [];
  for (let entry = map.first; entry; entry = entry.next) {
    const { key } = entry;
    if (MAP_FIELDS.includes(key) || PROBES.includes(key)) continue;
    keys.push(key);
    Object.defineProperty(map, key, traps.get(key) ?? newTrap(key));
  }
  return keys;
}

/** The name of a property that a function assigned. `hash` and `contents` exist anyway, so their values are checked. */
function assignedProperty(map: JsonMap): string | undefined {
  if (!isContentsProxy(Object(map.contents))) return "contents";
  if (!map.isUnread && !(map.storage instanceof JsonHash)) return "hash";
  return Object.keys(map).find((key) => key !== "contents");
}

/** Looks at every map that a function can have reached, also in plain objects that it made. */
function refuseAssignments(values: unknown[]): void {
  const reached = new Set(values);
  const reach = (child: unknown): unknown => typeof child === "object" && reached.add(child);
  for (const value of reached) {
    if (value instanceof JsonMap) {
      const name = assignedProperty(value);
      if (name !== undefined) throw new Misuse(name);
      if (!value.isUnread) value.forEach(reach);
    } else if (value instanceof Map) value.forEach(reach);
    else if (Array.isArray(value) || Object.prototype.toString.call(value) === "[object Object]")
      Object.values(value as object).forEach(reach);
  }
}

function callGuarded<Result>(value: JsonValue, use: (value: JsonValue) => Result): Result {
  const maps = (Array.isArray(value) ? value : [value]).filter((item) => item instanceof JsonMap);
  const trapped = maps.map((map) => ({ map, keys: trapKeys(map) }));
  const result = use(value);
  for (const { map, keys } of trapped) {
    const deleted = keys.find((key) => !Object.hasOwn(map, key));
    if (deleted !== undefined) throw new Misuse(deleted);
  }
  refuseAssignments([value, result]);
  return result;
}

/**
 * Calls `use`, and throws if that assigns a property to a map at any depth. Reading or deleting a property is caught
 * only on the value itself, or on its items if it is an array.
 */
export function withGuardedProperties<Result>(
  value: JsonValue,
  label: string,
  use: (value: JsonValue) => Result,
): Result {
  try {
    return isContainer(value) ? callGuarded(value, use) : use(value);
  } catch (cause) {
    throw cause instanceof Misuse ? new OrdocError("INVALID_ARGUMENT", `${label} ${cause.message}`, { cause }) : cause;
  }
}

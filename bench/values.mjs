// What the jobs do to values, for plain objects and for ordoc's maps.
import { LosslessNumber } from "lossless-json";
import { JsonMap } from "ordoc";

export const NEW_VALUE = "edited";

export function setPlain(root, path) {
  path.slice(0, -1).reduce((value, step) => value[step], root)[path.at(-1)] = NEW_VALUE;
  return root;
}

export function deleteInRecords(root, [list, , field]) {
  for (const record of root[list]) delete record[field];
  return root;
}

export function countPlain(value) {
  if (typeof value !== "object" || value === null || value instanceof LosslessNumber) return 1;
  let count = 1;
  if (Array.isArray(value)) for (const item of value) count += countPlain(item);
  else for (const key in value) count += countPlain(value[key]);
  return count;
}

export function countOrdered(value) {
  let count = 1;
  if (Array.isArray(value)) for (const item of value) count += countOrdered(item);
  else if (value instanceof JsonMap) for (const item of value.values()) count += countOrdered(item);
  return count;
}

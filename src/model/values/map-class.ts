/** Conversion makes maps, and maps convert what they are given. `JsonMap` enters itself here to break that circle. */
import type { JsonMap } from "./json-map.js";

let MapClass: typeof JsonMap;

export function registerMapClass(given: typeof JsonMap): void {
  MapClass = given;
}

export const newMap = (): JsonMap => new MapClass();

export const isJsonMap = (input: unknown): input is JsonMap => input instanceof MapClass;

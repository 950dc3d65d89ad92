import { readFileSync } from "node:fs";

const FORMATS = { "service.yaml": "yaml", "settings.jsonc": "jsonc", "garden.json5": "json5", "orders.json": "json" };

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");

export const FIXTURES = Object.entries(FORMATS).map(([name, format]) => ({ name, format, text: fixture(name) }));

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "ordoc";

const range = (count, build) => Array.from({ length: count }, (_, index) => build(index));

export const order = (index) => ({
  id: 1_000_000 + index,
  customer: {
    name: `Customer ${index}`,
    city: ["Tromsø", "Kyōto", "Quito"][index % 3],
    email: `c${index}@example.com`,
  },
  lines: range(1 + (index % 3), (line) => ({
    sku: `SKU-${index}-${line}`,
    quantity: line + 1,
    price: (index % 900) / 4,
  })),
  paid: index % 2 === 0,
  note: index % 5 === 0 ? 'leave at the "blue" door\n' : null,
});

const orders = (count) => ({ page: 1, orders: range(count, order) });

/** An indented list of orders that takes about this many bytes. */
export function ordersOfSize(bytes) {
  const indented = (count) => JSON.stringify(orders(count), null, 2);
  return { name: "generated", text: indented(Math.round((bytes * 100) / indented(100).length)) };
}

function generate() {
  const track = (index) => ({
    name: `track ${index}`,
    points: range(2000, (at) => [Math.sin(at + index), Math.cos(at)]),
  });
  return [
    ["orders.json", JSON.stringify(orders(5000))],
    ["orders-indented.json", JSON.stringify(orders(3000), null, 4)],
    ["tracks.json", JSON.stringify({ tracks: range(20, track) })],
    ["orders.yaml", stringify(orders(1000), { format: "yaml" })],
  ];
}

const isObject = (value) => typeof value === "object" && value !== null;
const scalarKey = (value) =>
  isObject(value) && !Array.isArray(value) ? Object.keys(value).find((key) => !isObject(value[key])) : undefined;

/** The key to edit: a scalar in the deepest map that is reached by always taking the middle collection. */
export function middlePath(value) {
  const keys = Object.keys(value).filter((key) => isObject(value[key]));
  const key = keys[keys.length >> 1];
  const deeper = key === undefined ? undefined : middlePath(value[key]);
  if (deeper) return [Array.isArray(value) ? Number(key) : key, ...deeper];
  return scalarKey(value) === undefined ? undefined : [scalarKey(value)];
}

/** A wildcard path to one field of every record of a top-level array. */
export function recordField(value) {
  const list = Object.keys(value).find((key) => Array.isArray(value[key]) && scalarKey(value[key][0]) !== undefined);
  return list === undefined ? undefined : [list, "*", scalarKey(value[list][0])];
}

/** The files that hold records, and generated ones that are little else. */
export const withRecords = (files) => [
  ...files.filter(({ name, text }) => !name.startsWith("orders") && recordField(JSON.parse(text))),
  { name: "orders", text: JSON.stringify(orders(2000)) },
  { name: "orders indented", text: JSON.stringify(orders(2000), null, 2) },
];

export const smallReplies = () =>
  [5, 100].map((count) => ({ name: `${count} orders`, text: JSON.stringify(orders(count)) }));

/** The JSON and YAML files of `folder`, or generated ones. */
export function loadFiles(folder) {
  const names = folder && readdirSync(folder).filter((name) => /\.(json|ya?ml)$/.test(name));
  const texts = names ? names.sort().map((name) => [name, readFileSync(join(folder, name), "utf8")]) : generate();
  const files = texts.map(([name, text]) => ({ name, text }));
  return {
    json: files.filter(({ name }) => name.endsWith(".json")),
    yaml: files.filter(({ name }) => !name.endsWith(".json")),
  };
}

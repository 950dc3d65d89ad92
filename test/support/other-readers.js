/** Has PyYAML and Psych read YAML texts. Needs Debian's python3-yaml and ruby. */
import { execFileSync } from "node:child_process";

// Both programs take a JSON list of texts and give, for each, its documents in the form of `toTagged`, or an error.
const PYTHON = `
import json, sys, yaml

class Loader(yaml.SafeLoader):
    pass

def untagged(loader, _, node):
    if isinstance(node, yaml.MappingNode): return loader.construct_mapping(node, deep=True)
    if isinstance(node, yaml.SequenceNode): return loader.construct_sequence(node, deep=True)
    return loader.construct_scalar(node)

Loader.add_multi_constructor("!", untagged)

def tagged(value):
    if value is None or isinstance(value, (bool, str)): return value
    if isinstance(value, (int, float)): return {"number": str(value), "type": type(value).__name__}
    if isinstance(value, list): return [tagged(item) for item in value]
    if isinstance(value, dict): return {"map": [[tagged(k), tagged(v)] for k, v in value.items()]}
    return {"other": repr(value), "type": type(value).__name__}

def read(text):
    try: return [tagged(document) for document in yaml.load_all(text, Loader)]
    except Exception as error: return {"error": str(error)}

json.dump([read(text) for text in json.loads(sys.stdin.buffer.read())], sys.stdout)
`;

const RUBY = `
require "date"
require "json"
require "psych"

def untag(node)
  if node.respond_to?(:tag) && node.tag&.start_with?("!")
    node.tag = node.scalar? ? "tag:yaml.org,2002:str" : nil
  end
  node.children&.each { |child| untag(child) }
  node
end

def tagged(value)
  case value
  when nil, true, false, String then value
  when Integer, Float then { number: value.to_s, type: value.class.name }
  when Array then value.map { |item| tagged(item) }
  when Hash then { map: value.map { |k, v| [tagged(k), tagged(v)] } }
  else { other: value.inspect, type: value.class.name }
  end
end

def read(text)
  # Psych.load_file drops a byte order mark too.
  Psych.parse_stream(text.delete_prefix("\\uFEFF")).children.map { |document| tagged(untag(document).to_ruby) }
rescue StandardError => error
  { error: error.message }
end

texts = JSON.parse(STDIN.read.force_encoding("UTF-8"))
puts JSON.generate(texts.map { |text| read(text) }, max_nesting: false)
`;

const READERS = { PyYAML: ["/usr/bin/python3", "-c", PYTHON], Psych: ["ruby", "-e", RUBY] };

function toTagged(value) {
  if (typeof value === "number" || typeof value === "bigint") return { number: String(value) };
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(toTagged);
  const entries = Symbol.iterator in value ? [...value] : Object.entries(value);
  return { map: entries.map(([key, child]) => [key, toTagged(child)]) };
}

/** One text for equal numbers, however a language prints them. Integers keep all their digits. */
function numberText(text) {
  if (/^-?\d+$/.test(text)) return String(BigInt(text));
  const number = Number(text.replace(/inf$/, "Infinity"));
  return Number.isInteger(number) ? String(BigInt(number)) : String(number);
}

function show(tagged, ignoresOrder) {
  if (Array.isArray(tagged)) return `[${tagged.map((item) => show(item, ignoresOrder))}]`;
  if (tagged?.number !== undefined) return numberText(tagged.number);
  if (tagged?.map === undefined) return JSON.stringify(tagged);
  const entries = tagged.map.map((entry) => entry.map((part) => show(part, ignoresOrder)).join(":"));
  return `{${ignoresOrder ? entries.sort() : entries}}`;
}

/** For each reader, what it makes of each text. */
function readAll(texts) {
  const input = JSON.stringify(texts);
  return Object.entries(READERS).map(([reader, [command, ...args]]) => [
    reader,
    JSON.parse(execFileSync(command, args, { input, maxBuffer: 2 ** 30 })),
  ]);
}

/**
 * Each case is `{ before, text, value }`: two texts whose first entry, or its last item, is to have one type. A `value`
 * is checked too, unless the reader takes it for a date or a time.
 */
export function findRetyped(cases) {
  const firstOf = (documents) => [documents[0]?.map?.[0][1] ?? documents].flat().at(-1);
  const typeOf = (tagged) => tagged.type ?? typeof tagged;
  return readAll(cases.flatMap(({ before, text }) => [before, text])).flatMap(([reader, results]) =>
    cases.flatMap(({ before, text, value }, index) => {
      const [old, found] = [firstOf(results[2 * index]), firstOf(results[2 * index + 1])];
      const isRight = typeOf(found) === typeOf(old) && (found.other || show(found) === show(toTagged(value)));
      return isRight ? [] : [{ reader, before, text, expected: old, found }];
    }),
  );
}

/**
 * Each case is `{ text, documents, ignoresOrder? }`: a YAML stream and the value of each document in it, as Maps,
 * JsonMaps or plain objects. Local tags are dropped, and leave a scalar a string. Readers put merged keys in different
 * places, so a text with `<<` needs `ignoresOrder`. Returns `{ reader, text, expected, found }` for each disagreement.
 */
export function findDisagreements(cases) {
  return readAll(cases.map(({ text }) => text)).flatMap(([reader, results]) => {
    return cases.flatMap(({ text, documents, ignoresOrder = false }, index) => {
      const expected = show(toTagged(documents), ignoresOrder);
      const found = show(results[index], ignoresOrder);
      return found === expected ? [] : [{ reader, text, expected, found }];
    });
  });
}

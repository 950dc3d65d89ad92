import { expect, it } from "vitest";
import { shell } from "../support/command.js";

const FILES = {
  "a.yml": "env:\n  - {name: A, v: 1.10, m: {up: True}}\n  - {name: b=c, v: 1.1}\ns:\n  web: {z: x, a: 1}\n  db:\n",
  "all.yml": "kind: S\nm: {k: 1}\n---\nkind: D\nm: {k: 2}\n---\n# end\n",
  "keys.json": '{"a.b": 1, "$": {"x": 2}, "*": {"[*]": 3}, "p | q": 4, "u..v": 5}',
  "rows.jsonl": '{"id":1,"l":[1]}\n{"id":2}\n',
  "empty.yml": "# nothing\n",
  "new.toml": "",
  Pipfile: '# packages\n[[source]]\nname = "local"\n',
  settings: "port = 80\n",
  "text.txt": "1\n",
};

/** Each row: a script, the file that it prints, and what is replaced in that. */
it.each([
  ["set 'env[v=1.1].v' 2", "a.yml", "v: 1.1}", "v: 2.0}"],
  ["set 's[*].z' 1", "a.yml", "x, a: 1}\n  db:\n", '"1", a: 1}\n  db:\n    z: 1\n'],
  ["set 'env[-1].l.-' 1", "a.yml", "1.1}", "1.1, l: [1]}"],
  ["set s.db --yaml '!Ref 0755'", "a.yml", "db:", "db: !Ref 0755"],
  ["set s.web.a --from-file text.txt --json", "a.yml", "", ""],
  ["set s.db --from-file text.txt", "a.yml", "db:", "db: |\n    1"],
  ["append s.db --yaml '{k: 0x1F}'", "a.yml", "db:", "db:\n    - {k: 0x1F}"],
  [`append env '{"v": 1.1, "name": "b=c"}' --unique`, "a.yml", "", ""],
  ["delete '..v'", "a.yml", /, v: [\d.]+/g, ""],
  ["delete 'env[name=Z]' --if-exists", "a.yml", "", ""],
  ["rename '.env[].name' id", "a.yml", /name/g, "id"],
  ["sort 's[?@.z]'", "a.yml", "z: x, a: 1", "a: 1, z: x"],
  ["edit --set 'env[name=b=c].v=x=y' --delete 'env[v=x=y].name'", "a.yml", "name: b=c, v: 1.1", "v: x=y"],
  ["edit --append l=1 --append l=2 --unique --where id=1", "rows.jsonl", "[1]", "[1,2]"],
  ["edit --delete l --set-string id=0", "rows.jsonl", /"id":[^}]*/g, '"id":"0"'],
  ["set m.k 0 --doc all", "all.yml", /k: \d/g, "k: 0"],
  ["set m.k 0 --doc 1 --doc 0", "all.yml", /k: \d/g, "k: 0"],
  ["set m.k 0 --where kind=D --where ..k=2", "all.yml", "k: 2", "k: 0"],
  [`set '["a"]["b"]' 0`, "keys.json", "5}", '5, "a": {"b": 0}}'],
  ["set a 1", "empty.yml", /$/, "a: 1\n"],
])("%s on %s", (script, file, from, to) => {
  expect(shell(`ordoc ${script} ${file}`, FILES)).toEqual({
    status: 0,
    stderr: "",
    stdout: FILES[file].replace(from, to),
  });
});

it.each([
  ["get 'env[m.up=true].name' a.yml", "A\n"],
  [`get '$.env[?@.v > 1 && match(@.name, "b.*")].name' a.yml`, "b=c\n"],
  ["get '$.s.*.z' a.yml", "x\n"],
  ["get 'env[:1].v' a.yml", "1.10\n"],
  ["get 's.web[*]' --type a.yml", "string\nnumber\n"],
  ["get s --keys --json a.yml", '["web","db"]\n'],
  ["get 's[*]' --length a.yml", "2\n0\n"],
  ["get '[0:].x' --default none a.yml", "none\n"],
  ["get l[0] --default none --json rows.jsonl", '1\n"none"\n'],
  ["get '[*]' --doc 0 all.yml", "S\n---\n{k: 1}\n"],
  ["get . --type all.yml", "map\nmap\n"],
  ["get kind --where m.k=2 a.yml all.yml", "D\n"],
  [
    `get '."a.b"' keys.json; for path in '$.x' '*["[*]"]' 'p | q' /u..v; do ordoc get "$path" keys.json; done`,
    "1\n2\n3\n4\n5\n",
  ],
  [`get '..[?@ != $.none]' --paths keys.json | sed -n '1p;2p;$p'`, '["a.b"]\n$\n["*"]["[*]"]\n'],
  ["convert json all.yml --doc 0 --indent 0", '{"kind":"S","m":{"k":1}}\n'],
  ["convert json all.yml --lossy 2>/dev/null | wc -l | tr -d ' '", "2\n"],
  [`validate '{"type": "object"}' all.yml`, ""],
  ["set x 1 --where kind=D -i a.yml all.yml && grep -c 'x: 1' a.yml all.yml", "a.yml:0\nall.yml:1\n"],
  ["delete kind --doc 0 all.yml | sed 1q | ordoc set m a.yml", "m: a.yml\n"],
  ["get kind --doc 0 all.yml | sed 's/$/: 1\\n---/' | ordoc set S 2", "S: 2\n---\n"],
])("%s", (script, stdout) => {
  expect(shell(`ordoc ${script}`, FILES)).toEqual({ status: 0, stderr: "", stdout });
});

it.each([
  ["set 'env[name=Z].v' 1 a.yml", 1, "Nothing matches env[name=Z].v"],
  ["set 's[*][0]' 1 a.yml", 1, "Nothing matches"],
  ["edit --set a=1 --delete nope a.yml", 1, "no value at nope"],
  ["set a 1 --where kind=Z all.yml", 1, "No document has kind=Z"],
  ["get a.b keys.json", 1, '["a.b"]'],
  ["set a.b 2 keys.json", 2, '["a.b"]'],
  ["get 's.*.z' a.yml", 1, "[*]"],
  ["append 's.*.l' 1 a.yml", 2, '["*"]'],
  ["set 'env[?@.v >].v' 1 -i a.yml", 2, "PATH:1:11"],
  ["get 'env[name!=A]' a.yml", 2, "filter"],
  [`delete 'env[?!match(@.name, "\\\\d")]' a.yml`, 2, "[0-9]"],
  ["get '.env[] | .name' a.yml", 2, "pipe"],
  ["get '.env | length' a.yml", 1, "pipe"],
  ["set '.s | .x' 1 a.yml", 2, "pipe"],
  ["move 'env[*]' x a.yml", 2, "no query"],
  ["set a $EMPTY a.yml", 2, "VALUE is missing"],
  ["set a $EMPTY -i a.yml", 2, "VALUE is missing"],
  ["set a --yaml '!Ref X' keys.json", 2, "tag"],
  ["set a 1 --json --yaml a.yml", 2, "not both"],
  ["get s.web.z --keys a.yml", 2, "Expected a map or an array"],
  ["set a 1 --doc 3 all.yml", 2, "no document 3"],
  ["set a 1 new.toml", 2, "TOML"],
  ["get source Pipfile", 2, "TOML"],
  ["check < settings", 2, "TOML"],
  ["edit a.yml", 2, "--set"],
  ["validate a.yml", 2, "nothing to check"],
  ["validate '{}' empty.yml", 1, "nothing to check"],
])("%s exits with %i", (script, status, words) => {
  expect(shell(`ordoc ${script}`, FILES)).toEqual({ status, stdout: "", stderr: expect.stringContaining(words) });
});

it("sort -i refuses a first argument that is a file and a key", () => {
  const files = { deps: "b: 1\na: 1\n", "p.yml": "z: 1\ndeps: {b: 1, a: 1}\n" };
  const { stdout, stderr } = shell(`ordoc sort deps -i p.yml; cat deps p.yml; ordoc sort '["deps"]' p.yml`, files);
  expect(stderr).toContain("deps is both a file and a key");
  expect(stdout).toBe(`${files.deps}${files["p.yml"]}z: 1\ndeps: {a: 1, b: 1}\n`);
});

it("a Markdown file is not taken for TOML", () => {
  expect(shell("ordoc check a.md", { "a.md": "x = 1\n" })).toEqual({ status: 0, stdout: "", stderr: "" });
});

it("check reports every fault of every file", () => {
  const files = {
    "a.json": "[1 2,\n3 4]",
    "b.jsonl": '{"a":1\n{}\n[1 2]\n',
    "c.yml": "a: 1\na: 2\n",
    "d.yml": "a: b: c\n",
  };
  const { status, stderr } = shell("ordoc check a.json b.jsonl c.yml d.yml", files);
  expect([status, ...new Set(stderr.match(/^\w\.\w+:\d/gm))]).toEqual([
    1,
    "a.json:1",
    "a.json:2",
    "b.jsonl:1",
    "b.jsonl:3",
    "c.yml:2",
    "d.yml:1",
  ]);
  expect(shell("ordoc check c.yml", files)).toMatchObject({ status: 0, stderr: expect.stringContaining("warning") });
});

it("convert --lossy sums up each kind of loss, at its place in the file", () => {
  const { stderr } = shell("ordoc convert json --lossy --doc 1 a.yml", {
    "a.yml": "a: 1\n---\nb: !X 1 # c\nd: !Y 1 # e\n# f\n",
  });
  expect(stderr.match(/^\S+|and \d more/gm)).toEqual(["a.yml:3:4:", "and 1 more", "a.yml:3:9:", "and 2 more"]);
});

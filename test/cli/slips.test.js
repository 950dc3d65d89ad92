import { describe, expect, it } from "vitest";
import { shell } from "../support/command.js";

const printed = (stdout) => ({ status: 0, stdout, stderr: "" });
const failed = (status, words) => ({ status, stdout: "", stderr: expect.stringContaining(words) });

describe("a file in the place of VALUE", () => {
  const files = { "a.yaml": "v: [x]\n", "b.yaml": "v: [x]\n", "c.md": "", "index.js": "" };

  it.each(["set v $EMPTY -i a.yaml b.yaml", "append v $EMPTY -i c.md b.yaml"])("is refused in %s", (script) => {
    const { stdout, stderr } = shell(`ordoc ${script}; echo $?; cat b.yaml`, files);
    expect([stdout, stderr]).toEqual(["2\nv: [x]\n", expect.stringMatching(/VALUE is missing.*--string/)]);
  });

  it("is a warning where the name may well be the value", () => {
    expect(shell("ordoc set v a.yaml b.yaml", files)).toEqual({
      status: 0,
      stdout: "v: a.yaml\n",
      stderr: expect.stringMatching(/warning: .*a.yaml is taken as VALUE/),
    });
  });

  it.each([
    ["set v --string -i a.yaml b.yaml", "v: a.yaml\n"],
    ["append v a.yaml -i b.yaml", "v: [x, a.yaml]\n"],
    ["set v -i index.js b.yaml", "v: index.js\n"],
    ["set v -i absent.yaml b.yaml", "v: absent.yaml\n"],
  ])("is meant in %s", (script, text) => {
    expect(shell(`ordoc ${script} && cat b.yaml`, files)).toEqual(printed(text));
  });
});

it.each([
  ["{{ .Values.r }}", "3", "3"],
  ["{{ .Values.r | default 1 }}", "true", "true"],
  ['<%= ENV.fetch("POOL") { 5 } %>', "10", "10"],
  ["{{ r }}", "3 --string", '"3"'],
  ['"{{ r }}"', "3", '"3"'],
  ["{{ a }}.{{ b }}", "1.2", '"1.2"'],
  ["2020-01-01", "2021-02-02", "2021-02-02"],
  ["2020-01-01", "2021-02-02 --yaml-version 1.1", "2021-02-02"],
  ["2020-01-01T00:00:00Z", "'2021-02-02 10:00:00 +0100'", "2021-02-02 10:00:00 +0100"],
  ["2020-01-01", "2021-02-02 --string", '"2021-02-02"'],
  ["'2020-01-01'", "2021-02-02", "'2021-02-02'"],
  ["soon", "2021-02-02", '"2021-02-02"'],
])("over %s, set writes %s as %s", (old, value, written) => {
  expect(shell(`ordoc set v ${value} a.yaml`, { "a.yaml": `v: ${old}\n` })).toEqual(printed(`v: ${written}\n`));
});

describe("a path in another tool's syntax", () => {
  const files = { "p.json": '{"d": {"a.b": 1}, "l": [{}]}' };

  it.each([
    [String.raw`'d.a\.b'`, 'written d["a.b"]'],
    [String.raw`'d.x\.y\.z.k'`, 'written d["x.y.z"].k'],
    [`"d.'a.b'"`, 'written d["a.b"]'],
    ["'.version|='", "no operators"],
    ["'.l += '", "no operators"],
    ["'.l[].v|='", "no operators"],
  ])("%s is not created", (path, words) => {
    expect(shell(`ordoc set ${path} 2 p.json`, files)).toEqual(failed(2, words));
  });

  it.each(["YQ==", "a=b", "+=", "'tis", "users'"])("%s is a key", (key) => {
    expect(shell(`ordoc set "d.${key}" 2 p.json`, files)).toEqual(printed(`{"d": {"a.b": 1, "${key}": 2}, "l": [{}]}`));
  });

  it.each(["'[*].a.b'", String.raw`'[*].a\.b'`])("the query %s gets the hint too", (path) => {
    expect(shell(`ordoc set ${path} 2 p.json`, files)).toEqual(failed(1, 'written d["a.b"]'));
  });

  it("warns of a new bare *", () => {
    const stdout = '{"d": {"a.b": 1, "*": 2}, "l": [{}]}';
    const stderr = expect.stringMatching(/warning.*\[\*]/);
    expect(shell("ordoc set 'd.*' 2 p.json", files)).toEqual({ status: 0, stdout, stderr });
    expect(shell(`ordoc set 'd["*"]' 2 p.json`, files)).toEqual(printed(stdout));
  });
});

describe("validate", () => {
  const files = {
    "g.md": "---\ntitle: x\n---\n",
    "n.md": "# Text\n",
    "e.yaml": "",
    "t.yaml": "a: {{ x }}\nb: {{ y }}\n",
  };

  it("reports each file with nothing to check", () => {
    const { status, stderr } = shell(`ordoc validate '{"required":["title"]}' g.md n.md e.yaml`, files);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^n\.md: .*front matter.*\ne\.yaml: .*empty\n$/)]);
    expect(shell("ordoc validate {} --where title=x g.md n.md", files)).toEqual(printed(""));
  });

  it.each(["validate {}", "convert yaml --strict"])("%s warns once of a placeholder that is a map", (script) => {
    const { status, stderr } = shell(`ordoc ${script} t.yaml`, files);
    expect([status, stderr.match(/.*--lenient/g)]).toEqual([0, [expect.stringMatching(/^t\.yaml:1:4: .*template/)]]);
  });

  it("does not warn with --lenient", () => {
    expect(shell("ordoc validate {} --lenient t.yaml", files)).toEqual(printed(""));
  });
});

describe("advice names only the options of the command", () => {
  const files = {
    "t.yaml": "a: {{ x }}\nb: 1\n",
    "alias.yaml": "a: *x\nb: 1\n",
    "c.json": "[1,]",
    "latin.json": Buffer.from('["\xe9"]', "latin1"),
  };

  it.each([
    ["set b '{{ y }}' t.yaml", /would run; to write a placeholder, give --yaml$/],
    ["rename b '{{ y }}' t.yaml", /would run$/],
    ["get b alias.yaml", /give --tolerant$/],
    ["set b 2 < alias.yaml", /give --tolerant$/],
    ["convert json alias.yaml", /in quotes$/],
    ["set b --yaml '*y' t.yaml", /in quotes$/],
    ["rewrite [] c.json", /before "]"$/],
    ["rewrite [] -i c.json", /before "]"$/],
    ["rewrite [] -i latin.json", /^(?!.*--encoding).*utf-8/i],
  ])("%s", (script, words) => {
    const { status, stderr } = shell(`ordoc ${script}`, files);
    expect([status, stderr.split("\n")[0]]).toEqual([2, expect.stringMatching(words)]);
  });

  it("and works", () => {
    expect(shell("ordoc set b '{{ y }}' --yaml t.yaml", files)).toEqual(printed("a: {{ x }}\nb: {{ y }}\n"));
    expect(shell("ordoc get b --tolerant alias.yaml", files)).toEqual(printed("1\n"));
  });
});

it.each([
  ["set", "1"],
  ["append", "[1]"],
])("%s names the key that a query lacks, and a path that works", (command, written) => {
  const files = { "p.yaml": "c: [{name: db}, {name: app}]\n" };
  const result = shell(`ordoc ${command} 'c[name=app].resources.limits.cpu' 1 p.yaml`, files);
  expect(result).toEqual(failed(1, "c[1] has no resources"));
  const [, path] = /give the path (.*)/.exec(result.stderr);
  expect(shell(`ordoc ${command} '${path}' 1 p.yaml`, files)).toEqual(
    printed(`c: [{name: db}, {name: app, resources: {limits: {cpu: ${written}}}}]\n`),
  );
});

it.each([
  ["--where labels.app.io/name=web", 1, 'written labels["app.io/name"]'],
  ["--where kind==Service", 1, 'one plain "="'],
  ["--where 'kind!=Job'", 1, 'one plain "="'],
  ["--diff", 2, "get has no option --diff"],
  ["-i", 2, "get has no option -i"],
])("get explains %s", (options, status, words) => {
  const files = { "s.yaml": "kind: Service\nlabels: {app.io/name: web}\n" };
  expect(shell(`ordoc get kind ${options} s.yaml`, files)).toEqual(failed(status, words));
});

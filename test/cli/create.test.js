import { expect, it } from "vitest";
import { shell, succeeds } from "../support/command.js";

it.each([
  ["set a.b 1 -i --create n.yaml; cat n.yaml", "a:\n  b: 1\n"],
  ["append . 1 -i --create --format json rc; cat rc", "[\n  1\n]\n"],
  ["edit --set a=1 --append l=x --create n.jsonl; ls", '{"a": 1, "l": ["x"]}\n'],
  [`patch '{"a": 1}' -i --create n.json; cat n.json`, '{\n  "a": 1\n}\n'],
  ["edit --delete a --if-exists -i --create n.json; ls", ""],
  ["set a 1 --create --check -i n.yaml 2>&1; echo $?; ls", "n.yaml: would be created\n1\n"],
  ["set a 1 --create --diff n.yaml; ls", "--- /dev/null\n+++ n.yaml\n@@ -0,0 +1,1 @@\n+a: 1\n"],
])("%s", (script, stdout) => {
  expect(shell(`ordoc ${script}`)).toEqual({ status: 0, stderr: "", stdout });
});

it.each([
  ["set a 1 -i n.yaml", /no such file or folder; to start a new file, give --create\n$/],
  ["set a 1 n.jsonl", /give --create\n$/],
  ["set a 1 -i none/n.yaml", /no such file or folder\n$/],
  ["set a --from-file none.txt -i --create n.yaml", /no such file or folder\n$/],
  ["set a 1 -i ''", /no such file or folder\n$/],
  ["delete a -i n.yaml", /no such file or folder\n$/],
  ["set a 1 -i --create .babelrc", /its name does not tell the format; give --format\n$/],
  ["set a 1 --create", /--create needs a file/],
  ["set a 1 -i --create n.yaml none/n.yaml", /Cannot write none\/n.yaml/],
  ["edit --set a=1 --set a.b=1 -i --create n.yaml", /Expected a map/],
])("%s leaves no file", (script, message) => {
  expect(shell(`ordoc ${script}; echo $?; ls -A`)).toMatchObject({
    stdout: "2\n",
    stderr: expect.stringMatching(message),
  });
});

it.runIf(succeeds("command -v git && command -v patch"))("patch and git apply create the file from a diff", () => {
  const script = `git init -q . && mkdir sub && ordoc set a 1 --create --diff 'sub/p q.yaml' | patch -s -p0 &&
    cd sub && ordoc set b 2 --create --diff --git 'g h.yaml' | git apply && cat 'p q.yaml' 'g h.yaml'`;
  expect(shell(script)).toMatchObject({ status: 0, stdout: "a: 1\nb: 2\n" });
});

/** Edits an old file and two new ones, while `link` stands in for the system's call. */
function withLink(link) {
  const preload = `const fs = require("node:fs");\nconst { link } = fs.promises;\nfs.promises.link = ${link};`;
  const script = `node -r ./.link.cjs "$(command -v ordoc)" set v 2 -i --create a.yml b.yml c.yml; rm .link.cjs; ls -A; cat *`;
  return shell(script, { "a.yml": "v: 1\n", ".link.cjs": preload });
}

it("a file that appears at the last moment stays, and the batch is taken back", () => {
  const { stdout, stderr } = withLink(`(from, to) => {
    if (to.endsWith("c.yml")) fs.writeFileSync(to, "theirs\\n");
    return link(from, to);
  }`);
  expect(stderr).toContain("c.yml has appeared");
  expect(stdout).toBe("a.yml\nc.yml\nv: 1\ntheirs\n");
});

it("a file system without hard links gets its files too", () => {
  const { stdout } = withLink('() => Promise.reject({ code: "EPERM" })');
  expect(stdout).toBe("a.yml\nb.yml\nc.yml\nv: 2\nv: 2\nv: 2\n");
});

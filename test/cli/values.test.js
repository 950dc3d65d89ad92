import { expect, it } from "vitest";
import { runOnYaml } from "../support/command.js";

it.each([
  ["set k 1", "k: 0.5\n", "k: 1.0\n"],
  ["set k 1 --json", "k: 0.5\n", "k: 1\n"],
  ["set k 1.50", "k: 0.5\n", "k: 1.50\n"],
  ["set k 42", "k: 0x1F\n", "k: 0x2A\n"],
  ["set k 0x2a", "k: 0x1F\n", "k: 0x2a\n"],
  ["set k .75", "k: 0.5\n", "k: .75\n"],
  ["set k False", "k: True\n", "k: False\n"],
  ["set k 0x2a", "k: x\n", 'k: "0x2a"\n'],
  ["set k 0123456", "k: 8202758\n", 'k: "0123456"\n'],
  ["append k true", "k: [yes, no]\n", "k: [yes, no, true]\n"],
  ["set k 2024-04-02", "k: 2024-03-01\n", "k: 2024-04-02\n"],
  ["set k 2024-02-30", "k: 2024-03-01\n", 'k: "2024-02-30"\n'],
  ["append k 2024-04-02", "k: [2024-03-01]\n", "k: [2024-03-01, 2024-04-02]\n"],
  ["append k 2024-04-02 --string", "k: [2024-03-01]\n", 'k: [2024-03-01, "2024-04-02"]\n'],
  ["append k 3.10", "k: ['3.9']\n", "k: ['3.9', '3.10']\n"],
  ["insert 'k[0]' true", "k: [run]\n", 'k: ["true", run]\n'],
  ["edit --append k=8080", "k: [run]\n", 'k: [run, "8080"]\n'],
  ["set 'k[1]' 1", "k: [run]\n", 'k: [run, "1"]\n'],
  ["append k 3.10 --unique", "k: ['3.10']\n", "k: ['3.10']\n"],
  ["append k 3.10", "k: [pypy, 3.9]\n", "k: [pypy, 3.9, 3.10]\n"],
  ["append k 1 --json", "k: [run]\n", "k: [run, 1]\n"],
  [`append k '{"pip":1}'`, "k: [run]\n", "k: [run, {pip: 1}]\n"],
  ["set k 553640e6", "k: 0123456\n", 'k: "553640e6"\n'],
  ["set k 1e99999", "k: 1\n", 'k: "1e99999"\n'],
  ["set k 1e6", "k: 1\n", "k: 1.0e+6\n"],
  ["set k '[a]'", "k: x\n", 'k: "[a]"\n'],
  ["set k '[a]' --string", "k: [x]\n", 'k: "[a]"\n'],
])("%s in %j", (script, text, stdout) => {
  expect(runOnYaml(script, text)).toEqual({ status: 0, stdout, stderr: "" });
});

it("warns once when text that looks like YAML replaces a collection", () => {
  const { status, stdout, stderr } = runOnYaml("set '[*]' '{a: 1}'", "- [x]\n- {b: 2}\n");
  expect([status, stdout]).toEqual([0, '- "{a: 1}"\n- "{a: 1}"\n']);
  expect(stderr.match(/--yaml/g)).toHaveLength(1);
});

it("warns when such text joins a list of collections", () => {
  expect(runOnYaml("append . '{a: 1}'", "- b: 2\n").stderr).toContain("--yaml");
});

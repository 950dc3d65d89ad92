import { expect, it } from "vitest";
import { shell, succeeds } from "../support/command.js";

const FILES = { "a.yml": "v: 1\n", "b b.yml": "v: 0\n", "host.yml": "v: 1\n" };
const EDIT = `ordoc set v 2 -i a.yml "b b.yml"`;
const TRY_BOTH = `${EDIT}; cat a.yml "b b.yml"; ${EDIT} --overwrite; cat a.yml "b b.yml"; ls -A | wc -l`;

it.runIf(succeeds("unshare -m true"))("a bind-mounted file stops the batch, unless it is overwritten", () => {
  const { stdout, stderr } = shell(
    `unshare -m sh -c 'mount --bind host.yml "b b.yml"; ${TRY_BOTH}'; cat host.yml`,
    FILES,
  );
  expect(stderr).toMatch(/^ordoc: Cannot replace b b.yml: it is a mount point; .* --overwrite\n$/);
  expect(stdout).toBe("v: 1\nv: 1\nv: 2\nv: 2\n3\nv: 2\n");
});

const WITHOUT_CHOWN = "setpriv --bounding-set -chown --inh-caps -chown";

it.runIf(process.getuid?.() === 0 && succeeds(`${WITHOUT_CHOWN} true`))("so does an owner that cannot be kept", () => {
  const script = `chown 1234 "b b.yml"; ${WITHOUT_CHOWN} sh -c '${TRY_BOTH}'; stat -c %u "b b.yml"`;
  const { stdout, stderr } = shell(script, FILES);
  expect(stderr).toMatch(/^ordoc: Cannot replace b b.yml: its owner .* --overwrite\n$/);
  expect(stdout).toBe("v: 1\nv: 0\nv: 2\nv: 2\n3\n1234\n");
});

it("an overwrite that fails restores every file and leaves no copy", () => {
  const files = { "a.yml": "v: 1\n", "b.yml": `l: [${"{v: 1}, ".repeat(50)}]\n` };
  const script = `ulimit -f 8; ordoc set ..v ${"x".repeat(500)} -i --overwrite a.yml b.yml; cat a.yml b.yml; ls -A`;
  const { stdout, stderr } = shell(script, files);
  expect(stderr).toContain("Cannot write b.yml");
  expect(stdout).toBe(`${files["a.yml"]}${files["b.yml"]}a.yml\nb.yml\n`);
});

/** Makes the command believe that it runs on Windows, where `body` changes more. */
const onWindows = (body) => ({
  "a.yml": "v: é\n",
  "windows.cjs": `const fs = require("node:fs");\nObject.defineProperty(process, "platform", { value: "win32" });\n${body}`,
});
const AS_IF = 'node -r ./windows.cjs "$(command -v ordoc)"';

it("a rename that Windows reports busy is tried again", () => {
  const files = onWindows(`const { rename } = fs.promises;
    const codes = ["EBUSY", "EPERM", "EACCES"];
    fs.promises.rename = (...args) => (codes.length > 0 ? Promise.reject({ code: codes.pop() }) : rename(...args));`);
  expect(shell(`${AS_IF} set v x -i a.yml && cat a.yml`, files)).toEqual({ status: 0, stdout: "v: x\n", stderr: "" });
});

it("a console of Windows is written to through Node's stream", () => {
  const files = onWindows(`fs.fstatSync = () => ({ isCharacterDevice: () => true });
    const write = (text) => fs.writeSync(1, "stream: " + text);
    Object.defineProperty(process, "stdout", { value: { isTTY: true, write } });`);
  expect(shell(`${AS_IF} get v a.yml`, files).stdout).toBe("stream: é\n");
});

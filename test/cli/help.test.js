import { expect, it } from "vitest";
import { shell, succeeds } from "../support/command.js";

it("help lists the flags that a command takes, in that command's sense", () => {
  const { stdout } = shell("ordoc help get");
  expect(stdout).toBe(shell("ordoc get --help").stdout);
  expect(stdout).toMatch(/--json +print JSON\n/);
  expect(stdout).not.toContain("--in-place");
  expect(shell("ordoc help select").stdout).not.toContain("yaml");
  expect(shell("ordoc help frob")).toMatchObject({ status: 2, stderr: expect.stringContaining("not a command") });
});

const LINES = ["ordoc ap", "ordoc get --k", "ordoc fmt --eol c", "ordoc convert y"];
const OFFERS = ["append", "--keys", "cr", "crlf", "yaml"];

it.runIf(succeeds("command -v bash"))("bash completes commands, flags and values", () => {
  const script = `eval "$(ordoc completion bash)"
    for line in "$@"; do COMP_WORDS=($line); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _ordoc; printf '%s\\n' "\${COMPREPLY[@]}" | sort; done`;
  const { stdout } = shell(`bash try '${LINES.join("' '")}'`, { try: script });
  expect(stdout.trim().split("\n")).toEqual(OFFERS);
});

it.runIf(succeeds("command -v fish"))("fish does so too", () => {
  const script = "ordoc completion fish | source; for line in $argv; complete -C $line | cut -f1; end";
  const { stdout } = shell(`fish --no-config try '${LINES.join("' '")}'`, { try: script });
  expect(stdout.trim().split("\n")).toEqual(OFFERS);
});

it.runIf(succeeds("command -v zsh"))("zsh does so too", () => {
  const script = `zmodload zsh/zpty
    ordoc completion zsh > _ordoc
    zpty shell zsh -f
    zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -u -D; ordoc() { print -r -- $@ >> typed }'
    for line in "$@"; do zpty -w shell "$line"$'\\t'; done
    zpty -w shell exit
    zpty -r shell > /dev/null
    cat typed`;
  const { stdout } = shell(`zsh -f try '${LINES.join("' '")}'`, { try: script });
  expect(stdout).toBe("append\nget --keys\nfmt --eol cr\nconvert yaml\n");
});

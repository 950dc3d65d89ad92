import { describe, expect, it } from "vitest";
import { shell } from "../support/command.js";

const FILES = { "old.yml": "x: 1\ny: 1\n", "my.yml": "x: 2\ny: 1 # mine\n", "new.yml": "x: 3\ny: 5\n" };
const MARKED = "<<<<<<< ours\nx: 2\n=======\nx: 3\n>>>>>>> theirs\ny: 5 # mine\n";

describe("merge3", () => {
  it("prints the markers, lists each conflict and exits with 1", () =>
    expect(shell("ordoc merge3 old.yml my.yml new.yml", FILES)).toMatchObject({
      status: 1,
      stdout: MARKED,
      stderr: "my.yml: conflict at x: we have 2, they have 3\n",
    }));

  it("writes OURS, with a side chosen", () =>
    expect(shell("ordoc merge3 -i --theirs old.yml my.yml new.yml && cat my.yml", FILES).stdout).toBe(
      "x: 3\ny: 5 # mine\n",
    ));

  it("takes the format from --name", () => {
    const files = { o: "{a: 1, b: 1}", a: "{a: 2, b: 1}", b: "{a: 1, b: 2}" };
    expect(shell("ordoc merge3 o a b --name x.yaml", files)).toMatchObject({
      status: 0,
      stdout: "{a: 2, b: 2}",
      stderr: "",
    });
    expect(shell("ordoc merge3 o a b --name x.json", files).stderr).toMatch(
      /^x.json: merged line by line, since ours does not parse at line 1\n/,
    );
  });

  it("keeps the encoding of OURS", () => {
    const files = { ...FILES, "my.yml": Buffer.from("\ufeffx: 1\ny: 1 # é\n", "utf16le") };
    const script = "ordoc merge3 -i old.yml my.yml new.yml && iconv -f utf-16 -t utf-8 my.yml";
    expect(shell(script, files).stdout).toBe("x: 3\ny: 5 # é\n");
  });

  it("names the file at fault and writes nothing", () => {
    const { stdout, stderr } = shell("ordoc merge3 -i --max-depth 1 old.yml my.yml new.yml; echo $?; cat my.yml", {
      ...FILES,
      "new.yml": "x: [[1]]\n",
    });
    expect([stdout, stderr]).toEqual([`2\n${FILES["my.yml"]}`, expect.stringMatching(/^new.yml:1:\d+: In theirs: /)]);
  });

  it.each([
    "old.yml my.yml",
    "old.yml my.yml new.yml new.yml",
    "old.yml my.yml new.yml --ours --theirs",
    "-i old.yml - new.yml",
  ])("refuses %s", (args) =>
    expect(shell(`ordoc merge3 ${args} </dev/null`, FILES)).toMatchObject({ status: 2, stdout: "" }),
  );
});

/** A repository whose two branches have changed `conf/a.yml` and a text file, on the branch with our version. */
const BRANCHES = `export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
  git init -q -b main repo; cd repo; mkdir conf; git config user.name N; git config user.email n@example.com
  save() { cp ../$1 conf/a.yml; cp ../$1 notes.txt; git add -A; git commit -qm $1; }
  save old.yml; git checkout -qb other; save new.yml; git checkout -q main; save my.yml`;
const CLEAN = { ...FILES, "my.yml": "x: 1\ny: 1 # mine\n" };
const afterMerge = (script, files = FILES, setUp = "") =>
  shell(`${BRANCHES}\n${setUp}\ngit merge other >/dev/null 2>&1\n${script}`, files);

describe("with git", () => {
  it("merge3 is a merge driver", () => {
    const setUp = `git config merge.ordoc.driver 'ordoc merge3 %O %A %B -i --name=%P'; echo '*.yml merge=ordoc' > .git/info/attributes`;
    expect(afterMerge("git diff --name-only --diff-filter=U; cat conf/a.yml", CLEAN, setUp).stdout).toBe(
      "notes.txt\nx: 3\ny: 5 # mine\n",
    );
  });

  it("resolve finds the JSON and YAML files from any folder, and stages nothing", () => {
    const script =
      "mkdir sub; cd sub; ordoc resolve; cd ..; cat conf/a.yml; git diff --name-only --diff-filter=U; head -c 7 notes.txt";
    expect(afterMerge(script, CLEAN).stdout).toBe(
      "../conf/a.yml: merged; check it, and stage it with git add\nx: 3\ny: 5 # mine\nconf/a.yml\nnotes.txt\n<<<<<<<",
    );
  });

  it("resolve leaves markers, and can then choose a side", () => {
    const script = "ordoc resolve; echo $?; cat conf/a.yml; ordoc resolve conf --ours >/dev/null; cat conf/a.yml";
    expect(afterMerge(script).stdout).toBe(`1\n${MARKED}x: 2\ny: 5 # mine\n`);
  });

  it("resolve changes a side that it chose, but does not go back to markers", () => {
    const script =
      "ordoc resolve --ours >/dev/null; ordoc resolve; echo $?; ordoc resolve --theirs >/dev/null; cat conf/a.yml";
    expect(afterMerge(script).stdout).toBe("2\nx: 3\ny: 5 # mine\n");
  });

  it.each([
    ["without git's record of the merge", "rm -f .git/AUTO_MERGE"],
    ["with markers in another style", "git checkout -q --conflict=diff3 conf/a.yml"],
  ])("resolve knows an unedited file %s", (_, step) =>
    expect(afterMerge(`${step}; ordoc resolve >/dev/null; cat conf/a.yml`, CLEAN).stdout).toBe("x: 3\ny: 5 # mine\n"),
  );

  it("resolve writes the line ends of the checkout", () => {
    const script = "ordoc resolve >/dev/null; cat conf/a.yml";
    expect(afterMerge(script, CLEAN, "echo '*.yml text eol=crlf' > .git/info/attributes").stdout).toBe(
      "x: 3\r\ny: 5 # mine\r\n",
    );
  });

  it.each(["echo 'z: 1' >> conf/a.yml", "sed -i s/mine/edited/ conf/a.yml", "git checkout -q --ours conf/a.yml"])(
    "resolve refuses a file after %s",
    (edit) => {
      const { stdout, stderr } = afterMerge(
        `${edit}; cp conf/a.yml ../kept; ordoc resolve; echo $?; cmp conf/a.yml ../kept`,
        CLEAN,
      );
      expect([stdout, stderr]).toEqual([
        "2\n",
        expect.stringContaining("conf/a.yml was edited or settled since the conflict"),
      ]);
    },
  );

  it("resolve leaves a file that one side deleted", () => {
    const { status, stderr } = afterMerge("ordoc resolve", FILES, "git rm -q conf/a.yml; git commit -qm gone");
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("conf/a.yml: conflict over the whole file, which we do not have"),
    ]);
  });

  it("resolve refuses a file without a conflict, and a folder without git", () => {
    expect(afterMerge("ordoc resolve none.yml")).toMatchObject({
      status: 2,
      stderr: "ordoc: Git has no conflict in none.yml\n",
    });
    expect(shell("GIT_CEILING_DIRECTORIES=$(dirname $PWD) ordoc resolve")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not a git repository"),
    });
  });
});

// Drives the playground in Chromium. `--screenshot FILE` also saves a picture of its first sample,
// and `--hover FILE` and `--completion FILE` save one of each of those.
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { servePlayground } from "../playground/serve.mjs";
import { launchChromium } from "./chromium.mjs";

const FILE = { type: "string" };
const { values: options } = parseArgs({ options: { screenshot: FILE, hover: FILE, completion: FILE } });
const server = await servePlayground(0);
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1200, height: 680 } });
const pageErrors = [];
page.on("pageerror", (error) => pageErrors.push(error.message));

/** Waits until the elements that `selector` finds have these texts. */
async function shows(selector, expected) {
  const texts = () => page.locator(selector).allTextContents();
  for (let tries = 0; tries < 100 && !isDeepStrictEqual(await texts(), expected); tries++) await pause(100);
  assert.deepEqual(await texts(), expected, selector);
}

async function paste(editor, text) {
  await page.locator(`#${editor} .cm-content`).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.locator(`#${editor} .cm-content`).evaluate((content, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

async function picture(path) {
  if (path) await page.screenshot({ path });
}

/** Rests the mouse on the first place where the file's editor shows `word`. */
async function pointAt(word) {
  await page.mouse.move(0, 0);
  await shows(".cm-tooltip-hover", []);
  const { x, y, height } = await page.locator("#file .cm-line").getByText(word).first().boundingBox();
  await page.mouse.move(x + 12, y + height / 2, { steps: 2 });
}

const offers = (labels) => shows(".cm-completionLabel", labels);

async function accept(label) {
  await page.locator(".cm-completionLabel").getByText(label, { exact: true }).click();
}

async function checkHover() {
  await pointAt("restart");
  await shows(".cm-tooltip-hover .help > *", ['"always" | "on-failure"', "When to start it again."]);
  await picture(options.hover);
  await pointAt("replicas");
  await shows(".cm-tooltip-hover .help > *", ["integer", "How many containers run at once."]);
}

async function checkCompletion() {
  await page.locator("#file .cm-content").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("    ");
  await page.keyboard.press("Control+Space");
  await offers(["ports", "restart"]);
  await shows(".cm-completionInfo .help p", ["The ports to publish."]);
  await picture(options.completion);
  await page.keyboard.type("res");
  await offers(["restart"]);
  await accept("restart");
  await offers(["always", "on-failure"]);
  await accept("on-failure");
  await shows("#file .cm-line >> nth=12", ["    restart: on-failure"]);
}

/** In JSON, where the editor closes quotes by itself, and with a branch for each `kind`. */
async function checkBranches() {
  const markup = "<img src=x>";
  const shape = (kind, size) => ({ properties: { kind: { const: kind }, [size]: { description: markup } } });
  await page.fill("#filename", "shape.json");
  await paste("schema", JSON.stringify({ oneOf: [shape("disc", "radius"), shape("box", "side")] }));
  await paste("file", "{}");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type('"');
  await offers(["kind", "radius", "side"]);
  await accept("kind");
  await offers(["box", "disc"]);
  await accept("box");
  await page.keyboard.type(', "');
  await offers(["side"]);
  await accept("side");
  await page.keyboard.type("2");
  await shows("#file .cm-line", ['{"kind": "box", "side": 2}']);
  await shows("#fault-count", ["none in the file"]);
  await paste("file", '{"side": 2}');
  await pointAt("side");
  await shows(".cm-tooltip-hover .help p", [markup]);
}

async function checkFirstSample() {
  await shows("#file .cm-lintRange-error", ["restrat", "two"]);
  await shows("#faults code", ["10:5", "12:15"]);
  await shows("#matches code", ["services.web.image", "services.worker.image"]);
  await shows("#result ins", ['"ferry/all:2.1.0"', "'ferry/all:2.1.0'"]);
  await picture(options.screenshot);
  await page.click("#apply");
  await shows("#file .cm-line >> nth=3", ['    image: "ferry/all:2.1.0"  # pinned']);
  await shows("#change-count", ["no change"]);
}

async function checkOtherSamples() {
  const additions = {
    "Half-typed settings": ["14"],
    "API response": ['"hidden"', '"hidden"'],
    "Helm template": ["\n    team: harbour"],
    "Front matter": [", winter"],
  };
  for (const [label, added] of Object.entries(additions)) {
    await page.selectOption("#sample", { label });
    await shows("#result ins", added);
  }
}

async function checkPastedText() {
  const markup = "<img src=x onerror=alert(1)>";
  await page.fill("#filename", "pasted.json");
  await paste("file", `{\r\n"${markup}": "${markup}",\r\n"${markup}": 1, "n": 2\r\n}`);
  await page.fill("#path", "$.*");
  await shows("#matches code", [markup, "n"]);
  await shows("#faults code", ["3:1"]);
  await page.fill("#path", "n");
  await page.selectOption("#action", "delete");
  await shows("#result del", [', "n": 2']);
  await shows("main img:not(.cm-widgetBuffer)", []);
  await page.fill("#path", "$[");
  await shows("#matches .error code", ["path"]);
  await paste("schema", "type: thing");
  await shows("#faults .error code", ["schema"]);
}

try {
  await page.goto(server.url);
  await checkFirstSample();
  await page.reload();
  await checkHover();
  await checkCompletion();
  await checkOtherSamples();
  await checkPastedText();
  await checkBranches();
  assert.deepEqual(pageErrors, []);
  console.log(`The playground works in Chromium ${browser.version()}.`);
} finally {
  await browser.close();
  await server.close();
}

// Drives the playground in Chromium. `--screenshot FILE` also saves a picture of its first sample.
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { launchChromium } from "./chromium.mjs";
import { servePlayground } from "./serve-playground.mjs";

const { values: options } = parseArgs({ options: { screenshot: { type: "string" } } });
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

async function checkFirstSample() {
  await shows("#file .cm-lintRange-error", ["restrat", "two"]);
  await shows("#faults code", ["10:5", "12:15"]);
  await shows("#matches code", ["services.web.image", "services.worker.image"]);
  await shows("#result ins", ['"ferry/all:2.1.0"', "'ferry/all:2.1.0'"]);
  if (options.screenshot) await page.screenshot({ path: options.screenshot });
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
  await checkOtherSamples();
  await checkPastedText();
  assert.deepEqual(pageErrors, []);
  console.log(`The playground works in Chromium ${browser.version()}.`);
} finally {
  await browser.close();
  await server.close();
}

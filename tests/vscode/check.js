// Presses Run All on notebook 00 in VS Code, once for each case, and looks at what the page then shows. `run` starts it.
const assert = require("assert/strict");
const { execSync } = require("child_process");
const fs = require("fs");
const path = require("path");
const { chromium } = require("playwright-core");

// Only a failure waits this long.
const patience = 240_000;

// The folder that VS Code opens. With only the notebooks, it lets no output load the script that lies beside the library.
const workshop = ".";
const notebooks = "notebooks";

const cases = {
  top: { folder: workshop, scrolled: false, javascript: "absent", check: drawsEveryChart },
  scrolled: { folder: workshop, scrolled: true, javascript: "absent", check: drawsWithoutFirstCell },
  javascript: { folder: notebooks, scrolled: true, javascript: "answers", check: drawsWithoutFirstCell },
  silent: { folder: workshop, scrolled: true, javascript: "silent", check: drawsWithoutFirstCell },
  neither: { folder: notebooks, scrolled: true, javascript: "absent", check: saysWhatToDo },
};

async function until(what, condition) {
  for (const deadline = Date.now() + patience; Date.now() < deadline; ) {
    const result = await condition();
    if (result) return result;
    await new Promise((resume) => setTimeout(resume, 50));
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

const readJson = (file) => fs.existsSync(file) && JSON.parse(fs.readFileSync(file));

async function outputFrame(page) {
  for (const frame of page.frames()) {
    // VS Code replaces frames while it starts.
    const outputs = await frame.locator(".ep").count().catch(() => 0);
    if (outputs > 0) return frame;
  }
}

// Outputs enter the page only as they are scrolled to. The wheel turns over the margin, where no chart takes it.
async function scrollUntil(page, direction, what, condition) {
  const box = await page.locator(".notebookOverlay:visible").boundingBox();
  await page.mouse.move(box.x + 18, box.y + box.height / 2);
  return until(what, async () => {
    const frame = await outputFrame(page);
    if (frame && (await condition(frame))) return frame;
    await page.mouse.wheel(0, 120 * direction);
  });
}

const count = (frame, selector) => frame.locator(selector).count();

async function shownChartsDraw(frame) {
  await until("the charts to draw", async () => (await count(frame, ".ep-chart:visible:not([data-drawn])")) === 0);
  assert.equal(await count(frame, ".ep-undrawn:visible"), 0);
  return count(frame, ".ep-chart[data-drawn]");
}

async function drawsEveryChart(page, outputs) {
  const frame = await until("an output", () => outputFrame(page));
  await frame.getByText("Epident is ready").waitFor();

  const charts = outputs.slice(1).join("").split('class="ep-chart"').length - 1;
  assert.ok(charts > 0, "The notebook has no chart.");
  await scrollUntil(page, 1, `${charts} charts`, async () => (await count(frame, ".ep-chart")) === charts);
  const drawn = await shownChartsDraw(frame);
  assert.equal(await count(frame, ".ep-plain:visible"), 0);

  // VS Code follows the system's theme here.
  const colours = () =>
    frame.$$eval(".ep-chart[data-drawn]", (all) =>
      all.map((chart) => ({ text: chart._fullLayout.font.color, page: getComputedStyle(chart).color })),
    );
  const [light] = await colours();
  await page.emulateMedia({ colorScheme: "dark" });
  await until("the charts to follow the theme", async () =>
    (await colours()).every((colour) => colour.text === colour.page && colour.page !== light.page),
  );
  return `${drawn} charts drawn, and drawn again for a dark theme`;
}

async function drawsWithoutFirstCell(page) {
  const frame = await scrollUntil(page, -1, "two charts", async (frame) => (await count(frame, ".ep-chart:visible")) >= 2);
  const drawn = await shownChartsDraw(frame);
  assert.equal(await count(frame, ".ep-assets"), 0, "The first cell's output arrived, so this case proves nothing.");
  return `${drawn} charts drawn without the first cell's output`;
}

async function saysWhatToDo(page) {
  const frame = await scrollUntil(page, -1, "a chart", (frame) => count(frame, ".ep-chart"));
  await frame.locator(".ep-undrawn:visible", { hasText: "first cell" }).first().waitFor();
  assert.equal(await count(frame, ".ep-chart[data-drawn]"), 0);
  await page.screenshot({ path: "neither-before.png" });

  await scrollUntil(page, -1, "the first cell", () => count(frame, ".ep-assets"));
  return `the charts said what to do, and ${await shownChartsDraw(frame)} drew at the first cell`;
}

async function runCase(page, address, name, { folder, scrolled, javascript, check }) {
  // In a folder that it has seen, VS Code would bring back the unsaved notebook of an earlier case, outputs and all.
  const copy = path.resolve(name);
  fs.cpSync("workshop", copy, { recursive: true });
  const file = path.join(copy, notebooks, "00-start-here.ipynb");
  fs.writeFileSync("case.json", JSON.stringify({ file, scrolled, javascript }));
  await page.goto(`${address}?folder=${encodeURIComponent(path.resolve(copy, folder))}`);
  const { languages } = await until("the notebook to open", () => readJson(`${file}.open`));
  assert.deepEqual(languages, ["csharp"]);

  await page.getByText("Run All").filter({ visible: true }).first().click();
  const { errors, outputs } = await until("the notebook to run", () => readJson(`${file}.ran`));
  assert.deepEqual(errors, []);
  assert.ok(!outputs.includes(""), "An output is an empty row.");
  return check(page, outputs);
}

async function main() {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(cases);
  const listening = () => fs.readFileSync("server.log", "utf8").match(/listening on (http:\/\/127\.0\.0\.1:\d+\/)/);
  const [, address] = await until("the server", listening);
  const browser = await chromium.launch({
    executablePath: execSync("command -v chromium").toString().trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
    ],
  });

  let failed = 0;
  for (const name of names) {
    const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, colorScheme: "light" });
    page.setDefaultTimeout(patience);
    try {
      console.log(`VS Code, ${name}: ${await runCase(page, address, name, cases[name])}`);
    } catch (error) {
      console.log(`VS Code, ${name}: FAILED\n${error.stack}`);
      failed++;
    }
    await page.screenshot({ path: `${name}.png` });
    await page.close();
  }

  await browser.close();

  // In the form of `dotnet test`, whose counts .ci/run adds up.
  console.log(`${failed ? "Failed" : "Passed"}! - Failed: ${failed}, Passed: ${names.length - failed}, Skipped: 0, in VS Code`);
  process.exitCode = failed ? 1 : 0;
}

main();

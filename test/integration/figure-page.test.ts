/** A figure of a user's own on a page, in a real browser with no network. */
import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { figureAssets, figureHtml } from "../../src/report/figure/html.ts";
import { render } from "../report/figure/figures.ts";
import { launchChromium } from "./chromium.ts";

const MARKUP = `<img src=x onerror="alert(1)">`;
const values = [
  { group: "Control", dose: 1, effect: 2.5 },
  { group: "Control", dose: 2, effect: 4 },
  { group: MARKUP, dose: 1, effect: 7.25 },
  { group: MARKUP, dose: 2, effect: 1 },
];

let browser: Browser;
let page: Page;
const surprises: string[] = [];

beforeAll(async () => {
  const spec = {
    data: { values },
    facet: { row: { field: "group", sort: ["Control"], header: null } },
    spec: {
      mark: "point",
      encoding: {
        x: { field: "dose", type: "quantitative" },
        y: { field: "effect", type: "quantitative" },
        color: { field: "group" },
      },
    },
  } as const;
  const { files } = await render(JSON.parse(JSON.stringify(spec)), "own");
  const figure = figureHtml({ name: "own", files, settings: { "own.doses": [1, 2] } });
  const { css, script } = figureAssets();
  browser = await launchChromium();
  page = await browser.newPage({ offline: true, viewport: { width: 700, height: 900 } });
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on(
    "request",
    (request) => request.url().startsWith("data:") || surprises.push(request.url()),
  );
  await page.setContent(`<!doctype html><style>${css}</style><script>${script}</script>${figure}`);
});

afterAll(() => browser.close());

const shown = () => page.locator(".chart-values > *").allTextContents();

test("pointing at each mark shows its own values, as text", async () => {
  const marks = await page.locator(".role-mark path").all();
  expect(marks).toHaveLength(values.length);
  for (const [i, { dose, effect, group }] of values.entries()) {
    await marks[i].hover({ force: true });
    expect(await shown()).toEqual(["dose", `${dose}`, "effect", `${effect}`, "group", group]);
    const box = (await page.locator(".chart-values").boundingBox())!;
    expect(box.x).toBeGreaterThanOrEqual(0);
    expect(box.x + box.width).toBeLessThanOrEqual(700);
  }
  await page.mouse.move(20, 20);
  expect(await shown()).toEqual([]);
});

test("the arrow keys step through the marks", async () => {
  await page.keyboard.press("Tab");
  for (const key of ["ArrowRight", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  expect(await shown()).toContain("7.25");
  await page.keyboard.press("Escape");
  expect(await shown()).toEqual([]);
});

test("the data can be downloaded, and the settings opened", async () => {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Data (CSV)").click(),
  ]);
  expect(download.suggestedFilename()).toBe("own.csv");
  expect(readFileSync(await download.path(), "utf8")).toMatch(
    /^group,dose,effect\nControl,1,2.5\n/,
  );
  expect(await page.getByText("own.doses").isVisible()).toBe(false);
  await page.getByText("Settings").click();
  expect(await page.getByText("own.doses").isVisible()).toBe(true);
});

test("the page brings its own font, asks for nothing and raises no error", async () => {
  expect(await page.evaluate(async () => (await document.fonts.load("8px Arimo")).length)).toBe(1);
  expect(surprises).toEqual([]);
});

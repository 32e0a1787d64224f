/** Builds every figure, and lets a browser measure whether any text is cut off or overprinted. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { $ } from "zx";
import { figureAssets } from "../../src/report/figure/html.ts";
import { launchChromium } from "./chromium.ts";

const scratch = mkdtempSync(join(tmpdir(), "figure-layout-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const VARIANTS = {
  "the quick profile": [],
  "one repetition and few values": [
    ...["general", "finite-sample", "classification", "forests", "learners"].map(
      (file) => `${file}.nRepeat=1`,
    ),
    "subagging.nRatios=2",
    "convergence.minBootstrap=3",
    "convergence.maxBootstrap=3",
    "finite-sample.nList=[10]",
    "normal-splits.fractions=[0.37]",
    "instability.maxDepth=1",
    "kohonen.rows=2",
    "kohonen.columns=3",
  ],
  "many values": [
    "finite-sample.nList=[5,10,20,50,100,200,500]",
    "normal-splits.fractions=[1,0.9,0.75,0.6,0.5,0.33,0.25,0.1,0.01]",
    "instability.maxDepth=3",
    "kohonen.rows=12",
    "kohonen.columns=20",
  ],
  "a narrow page with larger text": [
    "plotting.sizes.width=345",
    "plotting.sizes.font=9",
    "instability.maxDepth=3",
  ],
};

/** Runs in the page. */
function faultsOfText(): string[] {
  const frame = document.querySelector("svg")!.getBoundingClientRect();
  const texts = [...document.querySelectorAll("text")]
    .filter((text) => text.textContent && text.getAttribute("opacity") !== "0")
    .map((text) => ({ text: text.textContent, box: text.getBoundingClientRect() }));
  // A line's box is a little taller than its letters.
  const slack = 1.5;
  const faults: string[] = [];
  for (const [i, { text, box }] of texts.entries()) {
    const margins = [
      box.left - frame.left,
      frame.right - box.right,
      box.top - frame.top,
      frame.bottom - box.bottom,
    ];
    if (Math.min(...margins) < -slack) faults.push(`"${text}" is cut off`);
    if (/NaN|undefined|null|…/.test(text)) faults.push(`"${text}" is no label`);
    for (const other of texts.slice(0, i)) {
      const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
      const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
      if (across > 0 && down > slack) faults.push(`"${text}" overlaps "${other.text}"`);
    }
  }
  return faults;
}

test("the measure finds text that is cut off or overprinted", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  await page.setContent(
    `<svg><text y="20">one</text><text x="9" y="24">two</text><text x="295" y="60">far</text></svg>`,
  );
  expect(await page.evaluate(faultsOfText)).toEqual([`"two" overlaps "one"`, `"far" is cut off`]);
});

test.each(Object.entries(VARIANTS))("all text is legible with %s", async (_, settings) => {
  const options = [...settings.flatMap((setting) => ["--set", setting]), "--out", scratch];
  const { stderr } = await $({
    quiet: true,
  })`npx tsx pipeline.ts build figures --profile quick ${options}`;
  expect(stderr).not.toMatch(/warning/i);

  const names = readdirSync(join(scratch, "figures")).filter((name) => name.endsWith(".svg"));
  expect(names.length).toBeGreaterThanOrEqual(16);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  for (const name of names) {
    const svg = readFileSync(join(scratch, "figures", name), "utf8");
    await page.setContent(
      `<style>${figureAssets().css}</style><div class="chart-drawing" style="width: 600px">${svg}</div>`,
    );
    await page.evaluate(() => document.fonts.ready);
    expect.soft(await page.evaluate(faultsOfText), name).toEqual([]);
    expect.soft(svg, name).not.toMatch(/ (d|transform)="[^"]*NaN/);
  }
});

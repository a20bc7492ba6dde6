import { expect, it } from "vitest";
import { shows, source, typeSource, usePlayground } from "./browser.js";

const open = usePlayground();
const list = (page) =>
  page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)");
const note = (page) => page.locator(".cm-tooltip.note, .cm-tooltip-hover .note");
const lines = (page) => page.locator(".cm-line").allTextContents();
const selected = (page) =>
  page.evaluate(() => {
    const selection = getSelection();
    return `${selection} in ${selection.focusNode.parentElement.closest(".cm-line").textContent}`;
  });

/** Takes the first completion. A list ignores keys for a moment after it has opened. */
async function complete(page, typed, expected) {
  await page.keyboard.type(typed);
  await shows(list(page).locator("[aria-selected]"), expected);
  await page.waitForTimeout(100);
  await page.keyboard.press("Enter");
}

it("writes a champion by keyboard at a phone's width", async () => {
  const page = await open("#/run/corewar", { viewport: { width: 375, height: 700 } });
  await typeSource(page, '.name "n"\n.comment "c"\nagain: live %1\n');
  await complete(page, "zj", "zjmp");
  await complete(page, " ag", "%:again");
  await page.keyboard.press("Enter");
  // Enter after a whole word starts a line.
  await complete(page, "aff r1", "r1");
  expect((await lines(page)).slice(3)).toEqual(["zjmp %:again", "aff r1", ""]);

  for (const key of ["ArrowUp", "ArrowUp", "F1"]) await page.keyboard.press(key);
  await shows(note(page), /^zjmp %directJumps if the carry is set/);
  const { x, width } = await note(page).boundingBox();
  expect(x >= 0 && x + width <= 375).toBe(true);
  await page.keyboard.press("F12");
  await shows(note(page), "This is no name that the source defines.");
  for (const key of ["End", "F12"]) await page.keyboard.press(key);
  await expect.poll(() => selected(page)).toBe("again in again: live %1");
  expect(await note(page).count()).toBe(0);
});

it("explains a name under the pointer as text, and leads to it, in a source with errors", async () => {
  const page = await open("#/run/robot-cpu");
  await typeSource(page, "# <img src=x> turns\nspin: rspeed $1,$2\nnonsense here\njez R99,spin");
  const { x, y, height } = await page.locator(".cm-line").last().boundingBox();
  const end = await page.evaluate(() => getSelection().getRangeAt(0).getBoundingClientRect().x);
  expect(end).toBeGreaterThan(x);
  await page.mouse.move(end - 12, y + height / 2);
  await shows(note(page), "# <img src=x> turns\nspin: rspeed $1,$2A label, defined in line 2.");
  await page.keyboard.down("Control");
  await page.mouse.click(end - 12, y + height / 2);
  await expect.poll(() => selected(page)).toBe("spin in spin: rspeed $1,$2");
});

it("offers the instructions of the CPU that the settings choose", async () => {
  const page = await open("#/run/cpu-v5");
  const offered = async () => {
    await source(page).focus();
    await page.keyboard.press("Control+Space");
    await list(page).waitFor();
    return list(page).locator(".cm-completionLabel").allTextContents();
  };
  await typeSource(page, "CALL");
  expect((await offered()).sort()).toEqual(["CALL_ABS", "CALL_R", "SYSCALL"]);
  await page.keyboard.press("Escape");
  await page.getByText("Settings", { exact: true }).click();
  await page.getByLabel("the version of the CPU").fill("2");
  expect(await offered()).toEqual(["CALL_ABS"]);
});

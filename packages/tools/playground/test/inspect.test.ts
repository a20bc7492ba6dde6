import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { drop, press, shows, usePlayground } from "./browser.js";

const greeter = readFileSync(
  new URL("../../../formats/java-class/examples/Greeter.class", import.meta.url),
);

describeWith(["chromium"], "inspecting", () => {
  const open = usePlayground();

  it("links fields and bytes both ways, by mouse and by key", async () => {
    const page = await open();
    await drop(page, "app.jar", zipSync({ "Greeter.class": greeter }));
    await page.locator('.byte[data-offset="7"]').click();
    await shows(page.getByRole("treeitem", { selected: true }), /majorVersion \d+/);
    await page.getByRole("tree").press("ArrowUp");
    await page.keyboard.press("ArrowUp");
    await expect
      .poll(() => page.locator(".byte.lit").allTextContents())
      .toEqual(["ca", "fe", "ba", "be"]);
    await press(page, "Disassembly");
    await shows(page.getByRole("group", { name: "Disassembly" }), /Greeter/);
  });

  it("shows what was read of a damaged file, and marks the bad byte", async () => {
    const page = await open();
    await drop(page, "<img src=x>.class", Uint8Array.from(greeter).fill(0x63, 10, 11));
    await shows(page.getByRole("alert"), /^offset 0xa/);
    await shows(page.locator(".byte.bad"), /^63$/);
    await shows(page.getByRole("tree"), /majorVersion/);
    await shows(page.getByRole("heading", { level: 1 }), /^<img src=x>\.class$/);
  });

  it("scrolls a file of 5 MB with only a screenful of it in the page", async () => {
    const count = 1_000_000;
    const term = Buffer.concat([
      Buffer.from("836c000f4240", "hex"),
      Buffer.alloc(5 * count, "6200010000", "hex"),
      Buffer.of(0x6a),
    ]);
    const page = await open();
    await drop(page, "big.etf", term);
    const bytes = page.getByRole("group", { name: "Bytes" });
    await bytes.evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await shows(page.locator(`.byte[data-offset="${term.length - 1}"]`), /^6a$/);
    expect(await page.locator(".byte").count()).toBeLessThan(1000);
    await page.locator(`.byte[data-offset="${term.length - 2}"]`).click();
    await shows(page.getByRole("tree"), /\[999999\]/);
  });
});

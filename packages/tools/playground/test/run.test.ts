import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import {
  device,
  output,
  press,
  region,
  shows,
  status,
  typeSource,
  usePlayground,
} from "./browser.js";

describeWith(["chromium"], "running", () => {
  const open = usePlayground();

  it("shows errors in place, and stops at a breakpoint in the gutter", async () => {
    const page = await open("#/run/isa16");
    await typeSource(page, "mov R1 $1\nmov R9 $2\nhlt");
    await shows(page.locator(".cm-lintRange-error"), /^R9$/);
    await typeSource(page, "mov R1 $1\nmov R2 $2\nhlt");
    await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
    await press(page, "Run");
    await shows(status(page), /At a breakpoint · step 1/);
    await shows(page.locator(".cm-now"), /mov R2/);
    await shows(region(page, "Memory"), /11 01 12 02/);

    const download = page.waitForEvent("download");
    await press(page, "Download");
    expect(readFileSync(await (await download).path(), "utf8")).toMatch(/^0001000100000001\n/);
  });

  it("moves a breakpoint off a blank line, and steps by lines and calls in both directions", async () => {
    const page = await open("#/run/niki");
    const lines = [
      "procedure two;",
      "",
      "begin drehe_links;",
      "drehe_links end;",
      "begin two;",
      "two;",
      "drehe_links end.",
    ];
    await typeSource(page, lines.join("\n"));
    await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
    await press(page, "Run");
    await shows(status(page), /At a breakpoint · step 3/);
    await press(page, "Step out");
    await shows(page.locator(".cm-now"), /^two;$/);
    await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
    await press(page, "Next line");
    await shows(page.locator(".cm-now"), /^drehe_links end\.$/);
    await press(page, "Run back");
    await shows(status(page), /Ready · step 0/);
  });

  it("pauses an endless loop, and waits for typed input", async () => {
    const page = await open("#/run/back");
    await typeSource(page, "m [ , . 999999999999 0 do loop ]");
    await press(page, "Run");
    await shows(status(page), /Waiting for input/);
    await page.getByLabel("A line of input").fill("42");
    await page.keyboard.press("Enter");
    await shows(status(page), /Running · step [\d,]{9}/);
    await press(page, "Pause");
    await shows(status(page), /Paused/);
    await shows(output(page), /^42$/);
  });

  it("restores the source from a link, new or stored", async () => {
    const page = await open("#/run/back");
    await typeSource(page, "m [ 7 . ] ( é )");
    await press(page, "Copy link");
    await page.getByText("Copied").waitFor();
    const fresh = new URL(await page.evaluate(() => navigator.clipboard.readText())).hash;
    for (const hash of [
      fresh,
      readFileSync(new URL("stored/link.1.txt", import.meta.url), "utf8").trim(),
    ]) {
      await shows((await open(hash)).locator(".cm-content"), /^m \[ 7 \. \] \( é \)$/);
    }
    await shows((await open(fresh.slice(0, -9))).getByRole("alert"), /damaged/);
  });

  it("lets a person press the brick's sensor, and plays Edison's audio", async () => {
    const brick = await open("#/run/nxt");
    await brick.getByText("Settings").click();
    await brick.getByLabel("script").fill("");
    await press(brick, "Run");
    await shows(device(brick), /B \d\d+°/);
    await press(brick, "touch");
    await shows(status(brick), /Finished/);

    const robot = await open("#/run/edison");
    await press(robot, "Play to a real robot");
    await shows(device(robot), /Sending…|Sent/);
  });
});

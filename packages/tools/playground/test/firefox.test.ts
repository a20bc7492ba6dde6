import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import puppeteer from "puppeteer-core";
import { expect, it, onTestFinished } from "vitest";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { servePlayground } from "./browser.js";

const greeter = new URL("../../../formats/java-class/examples/Greeter.class", import.meta.url);

describeWith(["firefox-esr"], "in Firefox", () => {
  const server = servePlayground();
  const scratch = scratchFolder();

  it("runs a dropped program, keeps it through a reload, inspects a file and talks to a device", async () => {
    // Playwright drives only a Firefox that it has patched itself.
    const executablePath = String(execSync("command -v firefox-esr")).trim();
    const browser = await puppeteer.launch({ browser: "firefox", executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    const textOf = (selector) => page.$eval(selector, (element) => element.textContent);
    const shows = (selector, pattern) =>
      expect.poll(() => textOf(selector), { timeout: 30_000 }).toMatch(pattern);
    const openFile = async (path) =>
      (await page.waitForSelector("input[type=file]")).uploadFile(path);

    await page.goto(server.url);
    await openFile(scratch.write("six.back", "m [ 6 7 * . ]"));
    await shows("[role=status]", /Ready/);
    await page.click(".cm-line");
    await page.keyboard.press("End");
    await page.keyboard.type(" ( x )");
    await page.reload();
    await shows(".cm-content", "m [ 6 7 * . ] ( x )");
    await shows("[role=status]", /Ready/);
    await page.click("button.primary");
    await shows(".console", /^42$/);

    await openFile(fileURLToPath(greeter));
    await shows("main", /majorVersion/);
    await page.evaluate(() => (location.hash = "#/protocol/pkone"));
    await shows("[aria-label=Conversation]", /controller/);
    expect(errors).toEqual([]);
  });
});

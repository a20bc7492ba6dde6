import { gzipSync } from "node:zlib";
import { SYSTEMS } from "@vm/catalog";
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

/** Where each machine's example shows that it has done its job. */
const RESULTS = {
  nxt: [device, /B 900°/],
  brb: [output, /^9592 99991\n$/],
  "cpu-v5": [output, /a+b+a+b/],
  eci: [output, /196418/],
  corewar: [device, /cycle \d{4}/],
  edison: [output, /obstacle[^]*backward/],
  violet: [output, /led nose +#00ff00[^]*ear 0/],
  meld: [output, /distance\(\d+\)/],
  "p-machine": [output, /49 {2}36 {2}25/],
  back: [output, /^1 4 9 16 25 \n$/],
  niki: [device, /Balls carried: 1/],
  isa16: [(page) => region(page, "Registers"), /R25040/],
  "robot-cpu": [device, /[2-9]\.\d s · collisions: 0/],
};
const REPLIES = {
  pkone: /"controller"/,
  deltarobot: /device \{"type":"report"/,
  flipdots: /"resolution"/,
  "serial-loader": /device \{"type":"ack"/,
};

describeWith(["chromium"], "the playground", () => {
  const open = usePlayground();

  it("loads under 150 kB gzipped for its first page, and no system's code", async () => {
    const responses = [];
    const page = await open("", {
      before: (each) => each.on("response", (response) => responses.push(response.body())),
    });
    await page.waitForLoadState("networkidle");
    const bodies = await Promise.all(responses);
    expect(await page.locator(".card").count()).toBe(SYSTEMS.length);
    expect(bodies.reduce((sum, body) => sum + gzipSync(body).length, 0)).toBeLessThan(150_000);
    expect(bodies.join()).not.toContain("File error");
  });

  it.each(SYSTEMS)(
    "opens the example of $id in one click, and it does its job",
    async ({ id, capabilities }) => {
      const page = await open("", { viewport: { width: 375, height: 700 } });
      await page.locator(`.card[href$="/${id}"]`).click();
      if (capabilities.includes("run")) {
        await shows(status(page), /Ready/);
        for (const name of ["Step", "Step", "Step back"]) await press(page, name);
        await shows(status(page), /Paused · step 1\b/);
        await press(page, "Run");
        await shows(RESULTS[id][0](page), RESULTS[id][1]);
      } else if (capabilities.includes("simulate")) {
        await shows(region(page, "Conversation"), REPLIES[id]);
      } else {
        await page.getByRole("treeitem").first().click();
        await page.locator(".byte.lit").first().waitFor();
      }
      expect(await page.getByRole("alert").count()).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
        375,
      );
    },
  );

  it.each(["brb", "cpu-v5", "eci"])("runs the compiled engine of %s", async (id) => {
    const page = await open(`#/run/${id}`);
    await shows(status(page), /Ready/);
    const [worker] = page.workers();
    await worker.evaluate(() => {
      self.instanceCount = 0;
      const construct = (target, args) => (self.instanceCount++, new target(...args));
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct });
    });
    if (id === "cpu-v5")
      await typeSource(page, ".org 0x100\nSETI 0\ntop: ADD R0, R0, R1\nJMP_ABS top");
    await press(page, "Restart");
    await press(page, "Run");
    await expect
      .poll(() => worker.evaluate(() => self.instanceCount), { timeout: 30_000 })
      .toBeGreaterThan(0);
  });
});

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { SYSTEMS } from "@vm/catalog";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { drop, press, region, shows, typeSource, usePlayground } from "./browser.js";

const greeter = readFileSync(
  new URL("../../../formats/java-class/examples/Greeter.class", import.meta.url),
);
const status = (page) => page.getByRole("status");
const output = (page) => page.locator(".console");
const device = (page) => region(page, "Device");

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

  describe("running", () => {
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

  describe("inspecting", () => {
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

  describe("protocols", () => {
    it("shows a message's bytes, refuses a bad one, and decodes a capture", async () => {
      const page = await open("#/protocol/pkone");
      await page.getByLabel("Message").fill('{"type":"pulse-coil","address":0,"coil":4}');
      await shows(page.locator(".bytes"), /PCP004E$/);
      await page.getByLabel("Message").fill('{"type":"pulse-coil","address":0,"coil":44}');
      await shows(page.getByRole("alert"), /coil/);
      await page.getByLabel("Capture", { exact: true }).fill("50 43 4e 45");
      await shows(region(page, "Decode a capture"), /get-controller/);
    });

    it("talks to a serial port", async () => {
      const mock = () => {
        const reply = (_, controller) => controller.enqueue(new TextEncoder().encode("PCNF99H7E"));
        const port = {
          ...(({ readable, writable }) => ({ readable, writable }))(
            new TransformStream({ transform: reply }),
          ),
          open() {},
          close() {},
        };
        Object.defineProperty(navigator, "serial", { value: { requestPort: () => port } });
      };
      const page = await open("#/protocol/pkone", { before: (each) => each.addInitScript(mock) });
      await press(page, "Connect a serial port…");
      await press(page, "Send to the real device");
      await shows(region(page, "Conversation"), /"firmware":"9.9"/);
      await press(page, "Disconnect");
      await page.getByText("Send to the simulator").waitFor();
    });
  });
});

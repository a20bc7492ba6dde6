import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { device, drop, press, region, shows, usePlayground } from "./browser.js";

const field = (page, name) => page.getByLabel(name, { exact: true });
const capture = (page) => region(page, "Decode a capture");
const conversation = (page) => region(page, "Conversation");
const composed = (page) => field(page, "The message's bytes");
const PHONE = { viewport: { width: 375, height: 700 } };

async function send(page, type, fields = {}) {
  await field(page, "Type").selectOption(type);
  for (const [name, text] of Object.entries(fields)) await field(page, name).fill(text);
  await press(page, "Send to the simulator");
}

describeWith(["chromium"], "protocols", () => {
  const open = usePlayground();

  it("reads a paste, says how, lets that be changed, and keeps it over a reload", async () => {
    const page = await open("#/protocol/flipdots", PHONE);
    await field(page, "Capture").fill("0 0 0 0 C 0 0 0 5");
    await shows(capture(page), /Read 9 bytes as hexadecimal bytes.*"x":12,"y":5/);
    await field(page, "Capture").fill(String(execFileSync("od", { input: hex("040100000101") })));
    await shows(capture(page), /as a dump in octal \(od\): 04 01 00 00 01 01.*cut short/);
    await page.locator("summary").click();
    await page.getByLabel(/^width/).fill("0");
    await shows(page.getByRole("alert"), /width must be/);
    await page.getByLabel(/^width/).fill("5");
    await page.getByLabel(/^height/).fill("1");
    await shows(capture(page), /"type":"frame","pixels":\{"\$bytes":"0100000101"/);
    await device(page).getByLabel("The panel, 5 by 1 dots").waitFor();

    await field(page, "Capture").fill("0 0 0\n0 1Z");
    await press(page, "Show the place");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Delete");
    await page.keyboard.type("2 0 0 0 5");
    await shows(capture(page), /could also be decimal.*"x":18/);
    await press(page, "Read as decimal");
    await page.reload();
    await shows(capture(page), /Read 9 bytes as decimal bytes.*"x":12/);
    await shows(page.locator("summary"), /width 5, height 1/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });

  it("shows all of 100,000 dropped messages, as the command does", async () => {
    const name = `<img src=x>${"long ".repeat(1000)}end`;
    const bytes = Buffer.concat([
      ...Array.from({ length: 99_999 }, (_, n) => Uint8Array.of(0, 0, 0, 0, n % 56, 0, 0, 0, 1)),
      Uint8Array.of(5, name.length >> 8, name.length & 0xff),
      Buffer.from(name),
    ]);
    const page = await open();
    await drop(page, "wire.bin", bytes);
    await shows(capture(page), /100,000 messages, 0 problems/);
    await page.reload();
    await shows(capture(page), /100,000 messages/);
    await field(page, "Messages of the capture").press("End");
    await shows(capture(page).getByRole("option", { selected: true }).last(), /<img src=x>long/);
    await shows(field(page, "The chosen row"), new RegExp(`Row 100000.*"${name}"`));
    expect(await page.locator("main img").count()).toBe(0);

    const download = page.waitForEvent("download");
    await capture(page).getByRole("button", { name: "Download", exact: true }).click();
    const printed = vm(["decode", "-s", "flipdots", "--from", "host"], { input: bytes }).stdout;
    expect(readFileSync(await (await download).path(), "utf8") === printed).toBe(true);
    await field(page, "Search the capture").fill('"x":55,');
    await shows(capture(page), /1,785 rows shown/);

    await drop(page, "wire.bin", "06 06");
    await shows(capture(page), /wire \(2\)\.bin.*Read 2 bytes as hexadecimal/);
    await press(page, "Remove");
    await press(page, "Undo");
    await shows(capture(page), /wire \(2\)\.bin.*Read 2 bytes as hexadecimal/);
  });

  it("composes with a form, says why the simulator refuses, and presses its switches", async () => {
    const page = await open("#/protocol/pkone");
    await shows(conversation(page), /start-watchdog/);
    await press(page, "Start again");
    await send(page, "pulse-coil", { coil: "3" });
    await shows(composed(page), /PCP003E$/);
    await shows(region(page, "Compose"), /refused pulse-coil: coil 3 has no settings/);
    await field(page, "coil").fill("44");
    await shows(page.getByRole("alert"), /coil: expected an integer from 1 to 10/);
    expect(await field(page, "coil").getAttribute("aria-invalid")).toBe("true");

    await send(page, "set-rule", { coil: "2", mode: "4", switch1: "7", holdPower: "25" });
    await shows(conversation(page), /host \{"type":"set-rule"/);
    const button = page.getByRole("button", { name: "7", exact: true });
    await button.press("Space");
    await shows(region(page, "Simulator"), /coil power +0 25 0/);
    await shows(
      conversation(page),
      /device \{"type":"switch","address":0,"switch":7,"active":true/,
    );
    expect(await button.getAttribute("aria-pressed")).toBe("true");
    await press(page, "Start again");
    await expect.poll(() => button.getAttribute("aria-pressed")).toBe("false");

    await press(page, "JSON");
    await field(page, "Message").fill('{"type":"get-board","address":6}');
    await page.reload();
    await shows(composed(page), /PCB6E$/);
    await press(page, "Form");
    expect(await field(page, "holdPower").inputValue()).toBe("25");
  });

  it("draws a frame by keyboard and by pointer, and sends it", async () => {
    const page = await open("#/protocol/flipdots");
    await field(page, "Type").selectOption("frame");
    await press(page, "dark");
    await press(page, "Fill");
    await press(page, "light");
    const picture = page.getByRole("application", { name: "pixels" });
    for (const key of ["ArrowRight", "ArrowDown", "Space"]) await picture.press(key);
    const { width, height } = await picture.boundingBox();
    await picture.click({ position: { x: (width * 11.5) / 58, y: (height * 6.5) / 16 } });
    await press(page, "Send to the simulator");
    await expect
      .poll(() => device(page).locator(".bright").getAttribute("d"))
      .toBe("M1 1h0M10 5h0");
  });

  it("plays a capture to the simulator, and edits a copy of one message", async () => {
    const page = await open("#/protocol/serial-loader");
    await field(page, "Capture").fill("b'\\x05\\x27\\x24\\x01\\x02\\x09\\x00'");
    await shows(capture(page), /a quoted string/);
    await press(page, "Play to the simulator");
    await shows(conversation(page), /no download is waiting.*is holding 2 bytes/);
    await press(page, "Reset");
    await field(page, "Messages of the capture").press("Home");
    await press(page, "Edit a copy");
    await expect.poll(() => field(page, "data").inputValue()).toBe("01 02");
    await field(page, "data").fill("9");
    await send(page, "download", { address: "0x10", size: "9" });
    await shows(region(page, "Simulator"), /expects +9 bytes/);
  });

  it("talks to a serial port at the speed that is set", async () => {
    const mock = () => {
      const reply = (_, controller) => controller.enqueue(new TextEncoder().encode("PCNF99H7E"));
      const { readable, writable } = new TransformStream({ transform: reply });
      const port = { readable, writable, open: (given) => (self.opened = given), close() {} };
      Object.defineProperty(navigator, "serial", { value: { requestPort: () => port } });
    };
    const page = await open("#/protocol/pkone", { before: (each) => each.addInitScript(mock) });
    await page.locator("summary").click();
    await page.getByLabel(/^baud/).fill("19200");
    await press(page, "Connect a serial port…");
    await press(page, "Send to the real device");
    await shows(conversation(page), /"firmware":"9.9"/);
    expect(await page.evaluate(() => self.opened)).toEqual({ baudRate: 19200 });
    await press(page, "Disconnect");
    await page.getByText("Send to the simulator").waitFor();
  });
});

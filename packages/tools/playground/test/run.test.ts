import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { device, downloadOf, drop, output, press, region, shows, status } from "./browser.js";
import { toggleBreakpoint, typeSource, usePlayground } from "./browser.js";

const SUM = `        MOV_RI R1, 4
        MOV_RI R2, 1
        CALL_ABS sum
        HALT
sum:
        ADD R0, R0, R1
        SUB R1, R1, R2
        JZ_ABS done
        JMP_ABS sum
done:   RET
table:  .byte 0x68, 0x69`;

const now = (page) => page.locator(".cm-now");

describeWith(["chromium"], "running", () => {
  const open = usePlayground();
  const scratch = scratchFolder();

  async function openSum(options) {
    const page = await open("", options);
    await drop(page, "sum.cpus", SUM);
    await page.getByText("Settings").click();
    await page.getByLabel("the version of the CPU").fill("2");
    return page;
  }

  it("shows errors in place, and leads to them", async () => {
    const page = await open("#/run/isa16");
    await typeSource(page, "mov R1 $1\nmov R9 $2\nhlt");
    await shows(page.locator(".cm-lintRange-error"), /^R9$/);
    await page.getByRole("alert").getByRole("button").click();
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Delete");
    await page.keyboard.type("2");
    await page.keyboard.press("F9");
    await page.keyboard.press("F8");
    await shows(status(page), /At a breakpoint · step 1/);
    await shows(now(page), /mov R2/);
    await shows(region(page, "Memory"), /0x0000 {2}1101 1202/);
  });

  it("builds and runs what the command that it shows does", async () => {
    const page = await openSum();
    const [run, asm] = (await page.locator(".commands").textContent()).split("\n");
    expect(asm).toBe("vm asm -s cpu-v5 sum.cpus --cpu 2 -o sum.cpu");
    scratch.write("sum.cpus", await downloadOf(page, "Save"));
    const inScratch = (line) => vm(line.split(" ").slice(1), { cwd: scratch.folder });
    expect(inScratch(asm).status).toBe(0);
    expect(await downloadOf(page, "Download")).toEqual(readFileSync(scratch.path("sum.cpu")));

    inScratch(`${run} --report report.json`);
    const { steps } = JSON.parse(readFileSync(scratch.path("report.json"), "utf8"));
    await press(page, "Run");
    await shows(status(page), `Finished · step ${steps}`);
    await shows(region(page, "Registers"), /R010R1/);

    await page.getByLabel("the version of the CPU").fill("two");
    await shows(page.getByRole("alert"), '--cpu takes a whole number from 0, not "two"');
  });

  it("debugs by keyboard on a phone: a label's line, a condition, the stack, memory and history", async () => {
    const page = await openSum({ viewport: { width: 375, height: 700 } });
    await toggleBreakpoint(page, 5);
    await page.getByLabel("Condition at sum.cpus:5").fill("R1 ==");
    await shows(region(page, "Breakpoints"), /stops on line 6.*expected/);
    await page.keyboard.type(" 2");
    await page.keyboard.press("F8");
    await shows(status(page), /At a breakpoint · step 11\b/);
    await shows(region(page, "Call stack"), /sum line 6main line 3$/);
    await page.getByRole("button", { name: "main line 3" }).press("Enter");
    await shows(now(page), /CALL_ABS/);

    const address = page.getByLabel("Address", { exact: true });
    for (const text of ["table", "0x0048", "0048", "72", "done + 8"]) {
      await address.fill("0");
      await shows(region(page, "Memory"), /0x0000 /);
      await address.fill(text);
      await shows(region(page, "Memory"), /0x0048 {2}68 69/);
    }
    await address.fill("tabel");
    await shows(region(page, "Memory"), /did you mean "table"/);

    await page.getByRole("button", { name: "sum line 6" }).press("Enter");
    await page.getByRole("button", { name: "R0 is 7. Set it" }).press("Enter");
    await page.keyboard.type("100\n");
    await page.keyboard.press("Shift+F11");
    await shows(now(page), /HALT/);
    await shows(region(page, "Registers"), /R0103R1/);
    await shows(page.getByRole("group", { name: "Flags" }), /Ztrue/);

    await page.getByLabel("History").press("Home");
    await shows(status(page), /Ready · step 0 of 19/);
    await page.keyboard.press("End");
    await shows(region(page, "Registers"), /R0103R1/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });

  it("steps by lines and calls in both directions", async () => {
    const page = await open("#/run/niki");
    const lines = ["procedure two;", "", "begin drehe_links;", "drehe_links end;"];
    await typeSource(page, [...lines, "begin two;", "two;", "drehe_links end."].join("\n"));
    await toggleBreakpoint(page, 2);
    await press(page, "Run");
    await shows(status(page), /At a breakpoint · step 3/);
    await press(page, "Step out");
    await shows(now(page), /^two;$/);
    await toggleBreakpoint(page, 2);
    await press(page, "Step over");
    await shows(now(page), /^drehe_links end\.$/);
    await press(page, "Run back");
    await shows(status(page), /Ready · step 0/);
  });

  it("waits for input, pauses a loop that prints, and says how much of its output it shows", async () => {
    const page = await open("#/run/back");
    await typeSource(page, "m [ , 999999999999 0 do dup . 10 emit loop ]");
    await press(page, "Run");
    await shows(status(page), /Waiting for input/);
    await page.getByLabel("A line of input").fill("42");
    await page.keyboard.press("Enter");
    await shows(status(page), /Running · step [\d,]{9}/);
    await press(page, "Pause");
    await shows(status(page), /Paused/);
    await shows(output(page), /^(42\n){999}/);
    await shows(region(page, "Console"), /The last 3,00\d of [\d,]{7,} bytes/);
  });

  it("shows on each control what the machine has, after a restart and in the past", async () => {
    const robot = await open("#/run/edison");
    const obstacle = robot.getByLabel("Obstacle");
    await obstacle.click();
    await expect.poll(() => obstacle.isChecked()).toBe(true);
    await press(robot, "Restart");
    await expect.poll(() => obstacle.isChecked()).toBe(false);
    await press(robot, "Play to a real robot");
    await shows(device(robot), /Sending…|Sent/);

    const brick = await open("#/run/nxt");
    await press(brick, "script");
    await press(brick, "Remove");
    await press(brick, "Run");
    await shows(device(brick), /B \d\d+°/);
    await brick.getByLabel("4 Distance").fill("30");
    await shows(device(brick), /30 cm/);
    await press(brick, "1 Touch");
    await shows(status(brick), /Finished/);
    await press(brick, "Run back");
    await expect.poll(() => brick.getByLabel("4 Distance").inputValue()).toBe("255");
  });

  it("runs a binary file by the lines of its disassembly, and shows the files that it wrote", async () => {
    const program = `.data {uword, ubyte handle, ubyte[] text, ulong} file = {0, 0, "log.txt", 9}
      .clump main syscall FileOpenWrite, file  mov file.text, "<b>hi</b>"  mov file.3, 9
      syscall FileWrite, file  stop none`;
    const page = await open("#/run/nxt");
    await shows(status(page), /Ready/);
    await drop(page, "log.rxe", vm(["asm", scratch.write("log.rxs", program)]).bytes);
    await shows(now(page), /FileOpenWrite/);
    await press(page, "Run");
    await shows(region(page, "Files written"), /log\.txt9 bytes.*<b>hi<\/b>$/);
    expect(String(await downloadOf(page, "Save log.txt"))).toBe("<b>hi</b>");
  });
});

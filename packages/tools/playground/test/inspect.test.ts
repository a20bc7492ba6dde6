import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { downloadOf, drop, press, region, shows, usePlayground } from "./browser.js";

const example = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url));
const greeter = example("formats/java-class/examples/Greeter.class");

const fields = (page) => page.getByRole("tree", { name: "Fields" });
const chosen = (page) => fields(page).getByRole("treeitem", { selected: true });
const list = (page, name) => page.getByRole("group", { name, exact: true });
const finder = (page, place) => page.getByRole("searchbox", { name: `Find in the ${place}` });
const valueBox = (page) => page.getByRole("textbox", { name: "Value" });
const poll = (read) => expect.poll(read, { timeout: 30_000 });
const lights = (page, bytes) =>
  poll(async () => (await page.locator(".byte.lit").allTextContents()).join(" ")).toBe(bytes);

describeWith(["chromium", "erl", "java"], "inspecting", () => {
  const open = usePlayground();
  const scratch = scratchFolder();

  it("says what the source of a format is, since there is nothing to run", async () => {
    const page = await open();
    await drop(page, "Countdown.j", example("formats/java-class/examples/Countdown.j"));
    await shows(page.getByText("This looks like source text"), /source text of Java class/);
  });

  it("leads from a function of lists.beam to its bytes and back, and keeps its place", async () => {
    const lists = readFileSync(erl("io:put_chars(code:which(lists))"));
    const page = await open();
    await drop(page, "lists.beam", lists);
    await finder(page, "fields").fill("reverse/1");
    await shows(chosen(page), /reverse\/1 \d+ instructions$/);
    await shows(page.locator(".piece.chosen"), /^function reverse\/1, exported$/);

    await list(page, "Disassembly").getByText("func_info lists, reverse, 1").click();
    await shows(chosen(page), /func_info lists, reverse, 1$/);
    // The opcode, the module's atom, the function's, and the arity.
    await shows(page.locator(".byte.cursor"), /^02$/);
    const offset = Number(await page.locator(".byte.cursor").getAttribute("data-offset"));
    const { length } = await page.locator(".byte.lit").all();
    expect([lists[offset + 1], lists[offset + length - 1]]).toEqual([0x12, 0x10]);
    await page.locator(`.byte[data-offset="${offset + length}"]`).click();
    await shows(chosen(page), /L\d+:$/);
    await shows(page.locator(".piece.chosen"), /^L\d+:$/);

    await finder(page, "disassembly").fill("function SEQ/3");
    await shows(chosen(page), /seq\/3/);
    await fields(page).evaluate((element) => element.scrollBy(0, 44));
    const views = () => page.locator(".views .window").allTextContents();
    await press(page, "Summary");
    await list(page, "Summary").waitFor();
    await press(page, "Fields");
    await fields(page).waitFor();
    const before = await views();
    await page.reload();
    await poll(views).toEqual(before);
    expect(await finder(page, "disassembly").inputValue()).toBe("function SEQ/3");
  });

  it("edits a class in a jar by keyboard at a phone's width, with undo after a reload", async () => {
    scratch.write(
      "A.java",
      'class A { public static void main(String[] a) { System.out.print("old"); } }',
    );
    execFileSync("javac", ["A.java"], { cwd: scratch.folder });
    const jar = zipSync({
      "b/Greeter.class": greeter,
      "A.class": readFileSync(scratch.path("A.class")),
      "a/Data.class": greeter,
      "b/c/notes.txt": strToU8("notes"),
    });
    const page = await open("", { viewport: { width: 375, height: 700 } });
    await drop(page, "app.jar", jar);
    await finder(page, "archive").fill("a.class");
    await shows(region(page, "Archive"), /2 of 4 files/);
    await page.keyboard.press("Enter");
    await shows(page.locator(".file h2").first(), /^A\.class$/);
    await finder(page, "fields").fill('value "old"');
    await shows(chosen(page), /value "old"$/);
    await fields(page).press("Enter");
    await page.keyboard.type("new \\x");
    await page.keyboard.press("Enter");
    await shows(page.getByRole("alert"), /^Not changed: \\x is no escape/);
    await page.keyboard.press("Backspace");
    await page.keyboard.type("u0021");
    await page.keyboard.press("Enter");
    await shows(chosen(page), /value "new !"$/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

    const edited = await downloadOf(page, "Download");
    const output = execFileSync("java", ["-cp", scratch.write("new.jar", edited), "A"]);
    expect(String(output)).toBe("new !");
    expectSameBytes(unzipSync(edited)["b/Greeter.class"], greeter);

    await page.reload();
    await shows(chosen(page), /value "new !"$/);
    await fields(page).press("Control+z");
    await shows(chosen(page), /value "old"$/);
    expectSameBytes(await downloadOf(page, "Download"), jar);
    await press(page, "Redo");
    await shows(chosen(page), /value "new !"$/);
    expectSameBytes(await downloadOf(page, "Download"), edited);
  });

  it("keeps several files, which can be renamed, removed and put back", async () => {
    const names = () => list(page, "Files").locator(".tabs button").allTextContents();
    const page = await open();
    await drop(page, { "A.class": greeter, "b.etf": Uint8Array.of(131, 97, 200) });
    await shows(fields(page), /magic 0xcafebabe/);
    await drop(page, "A.class", greeter);
    await poll(names).toEqual(["A.class", "b.etf", "A (2).class"]);
    await press(page, "Remove");
    await shows(fields(page), /version 131\s+term 200/);
    await press(page, "Rename");
    await page.keyboard.type("A.class");
    await shows(page.getByRole("alert"), /Another file has that name/);
    await page.getByLabel("File's name").fill("c.etf");
    await page.keyboard.press("Enter");
    await press(page, "Put back");
    await page.reload();
    await poll(names).toEqual(["A.class", "c.etf", "A (2).class"]);
  });

  it("shows what was read of a damaged file, whose bad byte can be written over", async () => {
    const page = await open();
    await drop(page, "<img src=x>.class", Uint8Array.from(greeter).fill(0x63, 10, 11));
    await shows(page.getByRole("alert"), /^offset 0xa/);
    await shows(page.locator(".byte.bad"), /^63$/);
    await shows(page.locator(".file h2").first(), /^<img src=x>\.class$/);
    await page.locator('.byte[data-offset="7"]').click();
    await shows(chosen(page), /majorVersion \d+/);
    await fields(page).press("Home");
    await lights(page, "ca fe ba be");
    await press(page, "Show");
    await list(page, "Bytes").press("0");
    await page.keyboard.type("a");
    await page.keyboard.press("Enter");
    await shows(list(page, "Disassembly"), /class public super Greeter/);
    expectSameBytes(await downloadOf(page, "Download"), greeter);
  });

  it("shows the signature of an OCaml interface in its summary", async () => {
    const page = await open();
    await drop(page, "greet.cmi", example("formats/caml-bytecode/examples/greet.cmi"));
    await press(page, "Summary");
    await shows(list(page, "Summary"), /val greeting : string\s+val size : unit -> int/);
  });

  it("edits a machine's binary, and hands it to the page that runs it", async () => {
    const page = await open();
    await drop(page, "primes.brb", example("tools/catalog/test/stored/brb.1.bin"));
    await press(page, "Summary");
    await shows(list(page, "Summary"), /@fill/);
    await finder(page, "bytes").fill("fill");
    await shows(chosen(page), /name "fill"$/);
    await valueBox(page).fill("<b>mark</b>");
    await press(page, "Set");
    await shows(list(page, "Disassembly"), /@"<b>mark<\/b>"\(v0/);
    await press(page, "Run it");
    await poll(() => page.url()).toMatch(/#\/run\/brb/);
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
    await list(page, "Bytes").evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await shows(page.locator(`.byte[data-offset="${term.length - 1}"]`), /^6a$/);
    expect(await page.locator(".byte").count()).toBeLessThan(1000);
    await page.locator(`.byte[data-offset="${term.length - 2}"]`).click();
    await shows(chosen(page), /\[999999\] 65536/);
    await lights(page, "62 00 01 00 00");
  });
});

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { device, downloadOf, drop, output, press, region, shows, source } from "./browser.js";
import { status, tabs, toggleBreakpoint, typeSource, usePlayground } from "./browser.js";

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url), "utf8").trim();
const champion = (name) => `.name "${name}"\n.comment ""\nl: live %1\nzjmp %:l\n`;
const link = (page, name) => page.getByRole("link", { name, exact: true });

/** Runs in the page, and writes records as the database holds them, without the page's own code. */
async function putInDatabase(records) {
  const request = indexedDB.open("vm-playground");
  await new Promise((resolve) => (request.onsuccess = resolve));
  const transaction = request.result.transaction(["projects", "files"], "readwrite");
  for (const { project, files } of records) {
    const contents = files.map(({ name, base64 }) => ({
      name,
      bytes: Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
    }));
    transaction.objectStore("projects").put(project, project.id);
    transaction.objectStore("files").put(contents, project.id);
  }
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}

describeWith(["chromium"], "projects", () => {
  const open = usePlayground();

  it("keeps the last keystroke, the undo, the settings and the breakpoints through a reload", async () => {
    const page = await open("#/run/back");
    await page.getByText("Settings").click();
    await page.getByLabel("seed").fill("7");
    await typeSource(page, "m [ 1 .\n2 . ]");
    await page.keyboard.press("F9");
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("Enter");
    await page.reload();
    await shows(source(page), /^m \[ 1 \.2 \. \]$/);
    await page.getByText("Settings: seed").waitFor();
    await press(page, "Run");
    await shows(status(page), /At a breakpoint/);
    await shows(region(page, "Breakpoints"), /pipeline\.back:3/);
    await shows(output(page), /^1$/);
    await source(page).press("Control+z");
    await page.keyboard.press("Control+z");
    await shows(source(page), /squarer/);
  });

  it("keeps a keystroke that the database had no time to take", async () => {
    const page = await open("#/run/back");
    await typeSource(page, "m [ 1 . ]");
    await page.getByText("Kept in this browser").waitFor();
    await page.evaluate(() => {
      IDBObjectStore.prototype.get = () => ({});
    });
    await page.keyboard.type(" ( late )");
    await page.reload();
    await shows(source(page), "m [ 1 . ] ( late )");
  });

  it("lists work on the home page, returns to it, and never replaces it", async () => {
    const page = await open("#/run/isa16");
    await typeSource(page, "hlt");
    await page.getByLabel("Project's name").fill("<i>mine</i>");
    await link(page, "Systems").click();
    await page.locator('.card[href$="/isa16"]').click();
    await shows(source(page), /^hlt$/);
    await link(page, "New from the example").click();
    await shows(source(page), /loop:/);

    await link(page, "Systems").click();
    await press(page, "Remove <i>mine</i>");
    await press(page, "Put back <i>mine</i>");
    await link(page, "<i>mine</i>").waitFor();
    await page.reload();
    expect(await link(page, "<i>mine</i>").textContent()).toBe("<i>mine</i>");
    expect(await region(page, "Your projects").getByRole("link").count()).toBe(1);
    await link(page, "<i>mine</i>").click();
    await shows(source(page), /^hlt$/);
  });

  it("keeps both versions when two tabs change one project", async () => {
    const first = await open("#/run/isa16");
    await typeSource(first, "hlt");
    await shows(status(first), /next hlt/);
    const second = await first.context().newPage();
    await second.goto(first.url());
    await typeSource(second, "mov R1 $2\nhlt");
    await shows(status(second), /next mov R1 \$2/);
    await typeSource(first, "mov R1 $1\nhlt");
    await expect.poll(() => first.getByLabel("Project's name").inputValue()).toMatch(/\(copy\)/);
    await Promise.all([first.reload(), second.reload()]);
    await shows(source(first), /\$1/);
    await shows(source(second), /\$2/);
  });

  it("adds each champion to the fight under a name of its own, with its own undo and breakpoints", async () => {
    const page = await open();
    await drop(page, { "a.s": champion("ann"), "b.s": champion("bob") });
    await shows(device(page), /ann.*bob/);
    const dataTransfer = await page.evaluateHandle((text) => {
      const dragged = new DataTransfer();
      dragged.items.add(new File([text], "a.s"));
      return dragged;
    }, champion("cat"));
    await source(page).dispatchEvent("drop", { dataTransfer });
    await shows(device(page), /ann.*bob.*cat/);
    expect(await tabs(page)).toEqual(["a.s", "b.s", "a-2.s"]);

    await press(page, "Rename");
    await page.keyboard.type("b.s\n");
    await shows(page.getByRole("alert"), "There is a file named b.s already.");
    await page.getByLabel("The file's name").fill("c.s");
    await page.keyboard.press("Enter");
    await typeSource(page, champion("cow"));
    await press(page, "b.s");
    await toggleBreakpoint(page, 4);
    await press(page, "a.s");
    await press(page, "Remove");
    await press(page, "c.s");
    await press(page, "Run");
    await shows(status(page), /At a breakpoint/);
    await shows(source(page), /"bob"/);
    await shows(output(page), /Player 1.*"bob".*\n.*Player 2.*"cow"/);

    await press(page, "c.s");
    await source(page).press("Control+z");
    await press(page, "Put back");
    await shows(device(page), /ann.*bob.*cat/);
  });

  it("takes a world, a script and another system's file each to where it belongs", async () => {
    const page = await open();
    const world = "+---+---+\n| >   4 |\n+---+---+\n";
    await drop(page, { "pick.pas": "begin vor; nimm_auf; nimm_auf end.", "w.txt": world });
    await press(page, "Run");
    await shows(device(page), /Balls carried: 2/);

    await drop(page, { "inputs.txt": "0 line on\n", "sum.bril": "@main { }" });
    await shows(page.getByRole("heading", { level: 1 }), /Edison/);
    await expect.poll(() => tabs(page)).toEqual(["avoid.edasm", "inputs.txt"]);
    await press(page, "Step");
    await expect.poll(() => page.getByLabel("On a line").isChecked()).toBe(true);
    await page.getByRole("button", { name: /^Open in B/ }).click();
    await shows(source(page), "@main { }");
  });

  it("opens the projects of each page that version 1 stored", async () => {
    const page = await open();
    await drop(page, "any.etf", Uint8Array.of(131, 106));
    await page.getByText("Kept in this browser").waitFor();
    await page.evaluate(putInDatabase, JSON.parse(stored("projects.1.json")));
    const choose = async (name) => {
      await link(page, "Systems").click();
      await link(page, name).click();
    };

    await choose("A program");
    await shows(source(page), /^m \[ 1 \.2 \. \] \( é \)$/);
    expect(await page.getByLabel("seed").inputValue()).toBe("7");
    await press(page, "Run");
    await shows(status(page), /At a breakpoint/);
    await shows(output(page), /^1$/);
    await source(page).press("Control+z");
    await shows(source(page), /squarer/);

    await choose("A capture");
    await shows(region(page, "Decode a capture"), /Read 9 bytes as decimal bytes.*"x":12/);
    await shows(page.locator("summary"), /width 20/);
    expect(await page.getByLabel("Message", { exact: true }).inputValue()).toBe('{"type":"clear"}');

    await choose("An edit");
    await shows(page.getByRole("tree", { name: "Fields" }), /\{ok,1000\}/);
    await press(page, "Undo");
    await shows(page.getByRole("treeitem", { selected: true }).last(), /\[1\] 7$/);
  });

  it("carries binary files and breakpoints in a link, and opens the links of each version", async () => {
    const page = await open("#/run/back");
    await typeSource(page, "m [ 7 . ] ( é )");
    await page.keyboard.press("F9");
    await drop(page, "built.backc", await downloadOf(page, "Download"));
    await press(page, "built.backc");
    await press(page, "pipeline.back");
    await press(page, "Copy link");
    await page.getByText("Copied").waitFor();
    const fresh = new URL(await page.evaluate(() => navigator.clipboard.readText())).hash;

    const other = await open(stored("link.1.txt"));
    await shows(source(other), /^m \[ 7 \. \] \( é \)$/);
    for (const hash of [fresh, stored("link.2.txt")]) {
      await link(other, "Systems").click();
      await other.evaluate((text) => (location.hash = text), hash);
      await shows(region(other, "Breakpoints"), /pipeline\.back:1/);
      await shows(source(other), /^m \[ 7 \. \] \( é \)$/);
      await press(other, "built.backc");
      await press(other, "Run");
      await shows(output(other), /^7$/);
    }
    await other.evaluate((text) => (location.hash = text), fresh.slice(0, -9));
    await shows(other.getByRole("alert"), /damaged/);
  });
});

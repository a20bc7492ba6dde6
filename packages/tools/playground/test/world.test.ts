import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import {
  device,
  downloadOf,
  drop,
  press,
  shows,
  source,
  typeSource,
  usePlayground,
} from "./browser.js";

const open = usePlayground();
const scratch = scratchFolder();
const board = (page) => page.getByRole("application", { name: "The world" });
const savedText = async (page) => String(await downloadOf(page, "Save"));

/** Where a point of the world is on the screen. */
async function placeOf(page, [x, y]) {
  await board(page).scrollIntoViewIfNeeded();
  return board(page).evaluate(
    ({ firstChild }, point) => {
      const { x, y } = DOMPoint.fromPoint(point).matrixTransform(firstChild.getScreenCTM());
      return { x, y };
    },
    { x, y },
  );
}

async function drag(page, ...points) {
  for (const [index, point] of points.entries()) {
    const { x, y } = await placeOf(page, point);
    await page.mouse.move(x, y);
    if (index === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

async function set(page, name, value) {
  await page.getByLabel(name, { exact: true }).fill(value);
  await page.keyboard.press("Enter");
}

it("draws Niki's world with the mouse, keeps it over a reload, and runs it as vm does", async () => {
  const program = "begin while vorne_frei do begin vor; if platz_belegt then nimm_auf end end.";
  const page = await open();
  await drop(page, { "walk.pas": program, "hall.world": "# Mine.\n+---+\n| ^ |\n+---+\n" });
  await press(page, "hall.world");
  await set(page, "Columns", "5");
  await set(page, "Rows", "2");
  await set(page, "Bag", "3");
  await drag(page, [4, 0.1], [4.1, 2]);
  await press(page, "Add ball");
  await drag(page, [1.5, 1.5], [4.5, 1.5]);
  await press(page, "Niki");
  await drag(page, [0.5, 0.5], [0.5, 1.5]);
  await drag(page, [0.5, 1.5]);
  await press(page, "Clear");
  await press(page, "walk.pas");
  await press(page, "hall.world");
  await press(page, "Undo");
  await page.reload();
  await press(page, "Run");
  await shows(device(page), "Balls carried: 6");

  await press(page, "hall.world");
  const text = await savedText(page);
  expect(text.split("\n")).toEqual([
    "# Mine.",
    "+---+---+---+---+---+",
    "|               |   |",
    "+   +   +   +   +   +",
    "| >   o   o   o | o |",
    "+---+---+---+---+---+",
    "bag: 3",
    "",
  ]);
  const files = [scratch.write("walk.pas", program), "--world", scratch.write("hall.world", text)];
  expect(vm(["run", ...files]).stdout).toContain("bag: 6");
});

it("edits the default room by keyboard, and by touch at a phone's width", async () => {
  const page = await open("#/run/robot-cpu", {
    viewport: { width: 375, height: 700 },
    hasTouch: true,
  });
  await press(page, "world");
  await set(page, "Columns", "7");
  await set(page, "Rows", "5");
  await board(page).focus();
  const keys =
    "ArrowRight Shift+ArrowDown Shift+ArrowDown Control+z ArrowDown Enter Control+z Control+y";
  for (const key of keys.split(" ")) await page.keyboard.press(key);
  await shows(page.locator(".world [aria-live]"), "Column 1, row 3: wall");

  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", await placeOf(page, [5.5, 3.5]));
  await touch("touchMove", await placeOf(page, [5.5, 1.5]));
  await touch("touchEnd");
  await shows(page.locator(".world [aria-live]"), "Column 5, row 1: wall");
  expect(await savedText(page)).toBe("version: 1\n#######\n##...##\n#..>.##\n##...##\n#######\n");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

it("refuses a size that no world has, and leaves a text with a mistake as it is", async () => {
  const page = await open("#/run/niki");
  await press(page, "world");
  await set(page, "Columns", "201");
  await shows(
    page.locator(".world").getByRole("alert"),
    "Columns takes a whole number from 1 to 200.",
  );
  expect(await page.getByLabel("Columns").inputValue()).toBe("6");

  const wrong = "+---+\n|<img src=x>\n+---+";
  await press(page, "Edit as text");
  await typeSource(page, wrong);
  await press(page, "Draw");
  await shows(page.locator(".world").getByRole("alert"), /2:3: .*found "i"[^]*<img src=x>/);
  expect(await board(page).count()).toBe(0);
  await press(page, "Edit as text");
  expect(await source(page).innerText()).toBe(wrong);
});

import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { command } from "#testing/command";

/** Starts `vm playground` for a suite. */
export function servePlayground() {
  const server = { url: "" };
  let child;
  beforeAll(async () => {
    child = spawn(process.execPath, [command, "playground", "--port", "0"]);
    server.url = String(await once(child.stderr, "data"))
      .trim()
      .split(" ")
      .at(-1);
  });
  afterAll(() => void child.kill());
  return server;
}

/** Gives a suite a way to open pages. A console error, or a request to another site, fails the test. */
export function usePlayground() {
  const server = servePlayground();
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: String(execSync("command -v chromium")).trim(),
    });
  });
  afterAll(() => browser.close());

  return async function open(hash = "", { before, ...options } = {}) {
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const page = await context.newPage();
    const problems = [];
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("pageerror", (error) => problems.push(error.message));
    context.on("request", (request) => {
      const isOwn = request
        .url()
        .replace(/^blob:/, "")
        .startsWith(server.url);
      if (!isOwn || request.method() !== "GET")
        problems.push(`${request.method()} ${request.url()}`);
    });
    onTestFinished(async () => {
      await context.close();
      expect(problems).toEqual([]);
    });
    await before?.(page);
    await page.goto(server.url + hash);
    return page;
  };
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const region = (page, name) => page.getByRole("region", { name, exact: true });
export const status = (page) => page.getByRole("status");
export const output = (page) => page.locator(".console");
export const device = (page) => region(page, "Device");
export const shows = (locator, pattern) =>
  expect.poll(() => locator.textContent(), { timeout: 30_000 }).toMatch(pattern);

export async function typeSource(page, text) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

/** Opens files as "Open files…" does: one by its name and content, or several in an object. */
export async function drop(page, name, content) {
  const files = Object.entries(typeof name === "string" ? { [name]: content } : name);
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(
      files.map(([each, bytes]) => ({
        name: each,
        mimeType: "application/octet-stream",
        buffer: Buffer.from(bytes),
      })),
    );
}

/** The file that a button saves. */
export async function downloadOf(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path());
}

export const source = (page) => page.locator(".cm-content");
export const tabs = (page) => region(page, "Source").locator(".tabs button").allTextContents();
export const toggleBreakpoint = (page, line) =>
  page.locator(".cm-lineNumbers").getByText(String(line), { exact: true }).click();

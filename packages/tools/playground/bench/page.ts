import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { chromium, type Page } from "playwright-core";
import { command } from "#testing/bench";

/** The megabytes that the page's process, with its workers, has in memory: now, and at the most. */
export type Memory = () => Promise<{ now: number; peak: number }>;

/** Opens the playground in a browser of its own. Memory is read from `/proc`, so this needs Linux. */
export async function withPage<Result>(
  hash: string,
  work: (page: Page, memory: Memory) => Promise<Result>,
): Promise<Result> {
  const server = spawn(process.execPath, [command, "playground", "--port", "0"]);
  const url = /\S+$/.exec(String(await once(server.stderr, "data")).trim())?.[0] ?? "";
  const executablePath = String(execSync("command -v chromium")).trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const inspector = await browser.newBrowserCDPSession();
    const memory: Memory = async () => {
      const { processInfo } = await inspector.send("SystemInfo.getProcessInfo");
      const statuses = processInfo
        .filter(({ type }) => type === "renderer")
        .map(({ id }) => readFileSync(`/proc/${id}/status`, "utf8"));
      const largest = (field: RegExp): number =>
        Math.max(...statuses.map((text) => (Number(field.exec(text)?.[1]) * 1024) / 1e6));
      return { now: largest(/VmRSS:\s*(\d+)/), peak: largest(/VmHWM:\s*(\d+)/) };
    };
    const page = await browser.newPage();
    await page.goto(url + hash);
    return await work(page, memory);
  } finally {
    await browser.close();
    server.kill();
  }
}

export async function openFile(page: Page, name: string, content: string | Buffer): Promise<void> {
  const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
  await page.locator("input[type=file]").first().setInputFiles(file);
}

export const megabytes = (value: number): string => `${value.toFixed(0)} MB`;

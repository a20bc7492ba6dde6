import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { basename } from "node:path";
import * as bench from "#testing/bench";
import { megabytes, withPage } from "./page.js";

const SEARCH_TIMEOUT = 120_000;

const outputOf = (command: string): string => String(execSync(command)).trim();

/** Opens large files, and then searches each for a text that makes it visit every field. */
export async function measureInspect(): Promise<void> {
  const paths = [
    outputOf("erl -noshell -eval 'io:put_chars(code:which(lists)), halt().'"),
    outputOf("command -v ocamlc.byte"),
  ];
  const rows: string[][] = [];
  for (const path of paths) {
    await withPage("#/inspect", async (page, memory) => {
      await page.getByText("Drop files here").waitFor();
      const empty = await memory();
      const start = Date.now();
      await page.locator("input[type=file]").first().setInputFiles(path);
      await page.getByRole("treeitem").first().waitFor();
      await page.locator(".piece").first().waitFor();
      const time = Date.now() - start;
      const opened = await memory();
      await page.getByRole("searchbox", { name: "Find in the fields" }).fill("in no field");
      await page.getByText("No match").waitFor({ timeout: SEARCH_TIMEOUT });
      const sizes = [empty.now, opened.peak, (await memory()).peak].map(megabytes);
      const size = `${(statSync(path).size / 1e6).toFixed(1)} MB`;
      rows.push([`\`${basename(path)}\``, size, bench.milliseconds(time), ...sizes]);
    });
  }
  const head = ["file", "size", "opens in", "empty page", "peak when open", "peak in a search"];
  bench.printTable("Inspecting in the playground", [head, ...rows]);
}

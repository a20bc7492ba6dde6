import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { equalBytes, seededRandom } from "@vm/binary";
import * as bench from "#testing/bench";
import { readImage } from "../src/index.js";

const ROUNDS = 7;
/** As many bytes as make 16 MB of HEX with 16 to a record, and as many as fill 16 MiB of flash. */
const WORKLOADS = [
  { name: "Intel HEX", size: 5_820_000, format: "-intel", recordSize: 16 },
  { name: "Intel HEX", size: 2 ** 24, format: "-intel", recordSize: 32 },
  { name: "S-records", size: 5_820_000, format: "-motorola", recordSize: 16 },
];

const folder = mkdtempSync(join(tmpdir(), "vm-images-"));
const [raw, text, output] = ["raw.bin", "text", "output.bin"].map((name) => join(folder, name));

const results = WORKLOADS.map(({ name, size, format, recordSize }) => {
  const random = seededRandom(size);
  const data = new Uint8Array(size).map(() => 256 * random());
  writeFileSync(raw, data);
  bench.execute(["srec_cat", raw, "-binary", "-o", text, format, `-obs=${recordSize}`]);

  const check = (bytes: Uint8Array): void => {
    if (!equalBytes(bytes, data)) throw new Error(`${name} was read wrongly`);
  };
  const convertWith = (...command: string[]): number => {
    const { milliseconds } = bench.execute(command);
    check(readFileSync(output));
    rmSync(output);
    return milliseconds;
  };
  const read = (): Uint8Array => readImage(readFileSync(text)).segments[0].data;
  check(read());
  const [peer, ...ours] = bench.race(ROUNDS, [
    () => convertWith("srec_cat", text, format, "-o", output, "-binary"),
    () => bench.time(read),
    () =>
      convertWith(process.execPath, bench.command, "convert", text, "--to", "bin", "-o", output),
  ]);
  const row = [
    `${name}, ${(statSync(text).size / 1e6).toFixed(0)} MB`,
    bench.milliseconds(peer),
    ...ours.map((time) => bench.timeAndRatio(time, peer.over(time))),
  ];
  return { row, format, ratio: peer.over(ours[1]) };
});
rmSync(folder, { recursive: true });

bench.printTable("Firmware images", [
  ["file", "`srec_cat`", "library", "`vm convert`"],
  ...results.map(({ row }) => row),
]);
bench.reportTarget({
  what: "Intel HEX, `vm convert`",
  peer: "`srec_cat`",
  ratios: results.filter(({ format }) => format === "-intel").map(({ ratio }) => ratio),
  asFast: 1,
});

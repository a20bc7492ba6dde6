import { execFileSync } from "node:child_process";
import { seededRandom } from "@vm/binary";
import { beforeAll, expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { readDump } from "../src/dump.js";

const random = seededRandom(7);
const drawn = (length, from) =>
  Uint8Array.from({ length }, () => from[Math.floor(random() * from.length)]);
const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);

const SAMPLES = [
  EVERY_BYTE,
  hex("24 48 00 a6 3a"),
  utf8("ab"),
  utf8("61 62 63 64 cafe 0123 beef"),
  // Repeated lines, in the middle and at the end.
  Uint8Array.from([...utf8("start of the run"), ...new Uint8Array(100), ...utf8("end")]),
  Uint8Array.from([...drawn(32, EVERY_BYTE), ...new Uint8Array(64).fill(0x41)]),
  Uint8Array.from([...drawn(32, EVERY_BYTE), ...new Uint8Array(37)]),
  ...[1, 2, 3, 7, 8, 9, 15, 16, 17, 31, 33].flatMap((length) => [
    drawn(length, EVERY_BYTE),
    drawn(length, utf8("0123456789abcdef  ")),
    drawn(length, utf8("|><*. \\$#'\"/")),
    drawn(length, [0, 0, 1, 2, 12]),
  ]),
];

/** What these print can be read in one way only. */
const CERTAIN = [
  ...["", "-a", "-u", "-g1", "-g0", "-c8", "-c32 -g3", "-d", "-b"].map((flags) => `xxd ${flags}`),
  ...["", "-v", "-C", "-x", "-o", "-d"].map((flags) => `hexdump ${flags}`),
  ...["", "-v", "-x", "-d", "-tx1", "-tx1 -w8", "-Ax -tx1z", "-Ax -tx2z"].map((f) => `od ${f}`),
  ...["xxd -i", "xxd -i <"],
];

/** These can print the same text as another command does for other bytes. */
const AMBIGUOUS = [
  ["xxd -p", "hex"],
  ["xxd -e", "dump-swapped"],
  ["xxd -g4", "dump"],
  ["hexdump -b", "dump-octal"],
  ["hexdump -c", "dump-characters"],
  ["od -b", "dump-octal", "octal"],
  ["od -c", "dump-characters", "octal"],
  ["od -Ax", "dump-octal"],
  ["od -tx4", "dump-swapped", "octal"],
  ["od -tx1 -c", "dump", "octal"],
  ["od -Ad -tu1", "dump-decimal", "decimal"],
  ["od -td1", "dump-decimal", "octal"],
  ["od -An -v -tx1", "hex"],
  ["od -An -v -tu1", "decimal"],
  ["od -An -v -b", "octal"],
  ["od -An -v -c", "characters"],
];

describeWith(["xxd", "hexdump", "od"], "the real tools' dumps", () => {
  const scratch = scratchFolder();
  beforeAll(() => SAMPLES.forEach((bytes, index) => scratch.write(`f${index}`, bytes)));

  function dumpsOf(command) {
    const script = SAMPLES.map((_, index) => `${command} f${index}; printf '\\1'`).join("\n");
    const options = { cwd: scratch.folder, env: { ...process.env, LC_ALL: "C" } };
    const texts = String(execFileSync("sh", ["-ec", script], options)).split("\x01");
    return SAMPLES.map((bytes, index) => [texts[index], bytes]);
  }

  it.each(CERTAIN)("reads %s, also with Windows line endings and no trailing spaces", (command) => {
    for (const [text, bytes] of dumpsOf(command)) {
      expect(readDump(text), text).toMatchObject({ bytes, warnings: [] });
      expect(readDump(text.replace(/ *\n/g, "\r\n")).bytes, text).toEqual(bytes);
    }
  });

  it.each(AMBIGUOUS)("reads %s, or says that it may be %s", (command, notation, offsets) => {
    for (const [text, bytes] of dumpsOf(command)) {
      expect(readDump(text, { notation, offsets }).bytes, text).toEqual(bytes);
      const guess = readDump(text);
      if (Buffer.compare(guess.bytes, bytes) === 0) continue;
      if (guess.notation === notation) expect(guess.warnings.join(), text).toMatch(/offsets/);
      else expect(guess.alternatives, text).toContain(notation);
    }
  });

  it.each(["xxd", "hexdump -C", "hexdump", "od", "od -Ax -tx1"])(
    "refuses %s with a line missing",
    (command) => {
      const lines = dumpsOf(command)[0][0].split("\n");
      expect(() => readDump(lines.toSpliced(5, 1).join("\n"))).toThrow(/^line 6, .* missing/);
    },
  );
});

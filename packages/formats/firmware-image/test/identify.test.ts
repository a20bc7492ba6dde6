import fc from "fast-check";
import { expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { identifyImage, readImage } from "../src/index.js";
import { END, example, ihex } from "./images.js";

const bytesOf = (text) => new Uint8Array(Buffer.from(text, "latin1"));
const [hexText, srecText, elfText] = ["two-segments.hex", "two-segments.srec", "linked.elf"].map(
  (name) => Buffer.from(example(name)).toString("latin1"),
);

it("trusts the content over the name", () => {
  expect(identifyImage(bytesOf(srecText), "a.hex")).toBe("srec");
  expect(identifyImage(bytesOf(hexText), "a.bin")).toBe("ihex");
  expect(identifyImage(bytesOf(elfText), "a.s19")).toBe("elf");
});

it.each([
  ["a comment first", `# Made for the lab's board\n\n${hexText}`, "", "ihex"],
  ["a terminal's log first", `\x1b[1m$ cat a.hex\x1b[0m\n${hexText}`, "", "ihex"],
  ["numbered lines", srecText.replace(/^S/gm, "10  S"), "", "srec"],
  ["quoted lines", hexText.replace(/^.+$/gm, '"$&",'), "", "ihex"],
  ["no line breaks", hexText.replaceAll("\n", ""), "", "ihex"],
  ["a lost start", hexText.slice(20), "", "ihex"],
  ["a zeroed start", "\0".repeat(512) + srecText, "", "srec"],
  ["an erased start", "\xff".repeat(512) + hexText, "", "ihex"],
  ["noise at the start", `\x01\x9c\x00${hexText}`, "", "ihex"],
  ["noise at the end", `${hexText}${"\x01\x9c".repeat(999)}`, "", "ihex"],
  ["half a first record", ":0200", "", "ihex"],
  ["a web page's text", "<html>Not found</html>", "APP.HEX", "ihex"],
  ["raw bytes", "\x00\x01\x02", "app.s19", "srec"],
  ["no bytes", "", "app.hex", "ihex"],
  ["raw bytes", "\x00\x01\x02", "app.elf", "elf"],
  ["half its bytes", elfText.slice(0, 300), "", "elf"],
  ["only a signature", "\x7fELF", "", "elf"],
  ["a damaged signature", `\x7fELG${elfText.slice(4)}`, "", "elf"],
])("refuses a file with %s, and does not take it as raw", (_, text, name, format) => {
  expect(identifyImage(bytesOf(text), name)).toBe(format);
  expect(thrownBy(() => readImage(bytesOf(text), { name })).name).toBe("DecodeError");
});

it.each([
  ":",
  "S1",
  ":\x00\x20\x00\xc1\x01",
  "S1234567890\x00\x00\x01\x02",
  "Serial number 12345678\n",
  "sha1:da39a3005e6b4b0d3255bfef95601890afd80709\n",
  `\x00\x20\x00\x20${"\x01\xc1".repeat(99)}Send a file that ends with\n${END}`,
])("takes %j as raw", (text) => {
  const data = bytesOf(text);
  expect(readImage(data, { name: "app.bin", address: 64 })).toEqual({
    format: "bin",
    segments: [{ address: 64, data }],
  });
});

it("takes random bytes as raw, whatever they start with", () => {
  const noise = fc.uint8Array({ minLength: 16, maxLength: 2000, size: "max" });
  fc.assert(
    fc.property(fc.constantFrom("", ":", "S", "S1", "@", "\xff\xfe"), noise, (start, rest) => {
      expect(identifyImage(Uint8Array.of(...bytesOf(start), ...rest))).toBe("bin");
    }),
  );
});

it.each([
  ["UF2", "UF2\nWQ]\x9e\0\x20\0\0", ""],
  ["UF2", "\0", "app.UF2"],
  ["DfuSe", "DfuSe\x01\0\0", ""],
  ["DFU", "\x01\x02\x03\xff\xff\x11\xdf\x83\x04\x00\x01UFD\x10\x01\x02\x03\x04", ""],
  ["TI-TXT", "@F000\r\n31 40 00 03\r\nq\r\n", "app.txt"],
  ["compressed", "\x1f\x8b\x08", "app.hex.gz"],
])("refuses %s by name", (kind, text, name) => {
  expect(thrownBy(() => readImage(bytesOf(text), { name }))).toMatchObject({
    code: "unsupported",
    reason: expect.stringContaining(kind),
  });
});

it("reads any file as raw when it is told to", () => {
  const data = bytesOf(ihex(0, 0, 1));
  expect(readImage(data, { name: "a.hex", format: "bin" }).segments).toEqual([
    { address: 0, data },
  ]);
});

it("refuses a format or an address that is none", () => {
  expect(() => readImage(bytesOf("a"), { format: "hex" })).toThrow("one of ihex, srec, elf, bin");
  expect(() => readImage(bytesOf("a"), { address: -1 })).toThrow("must be an integer from 0");
});

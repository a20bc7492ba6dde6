import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

const TYPES = ["tracker", "led", "motor-a", "motor-b", "irrx", "beeper", "irtx"];
const DEVICES = TYPES.map((type, at) => `DEVICE ${type}, ${at}, D${at}\n`).join("");
const HEAD = `VERSION 6, 0\n${DEVICES}DATB b 0 4\nDATW w 0\n`;
const main = (line) => `${HEAD}BEGIN MAIN\n::far\n:near\n${line}\nEND MAIN\n`;

function wrap(line, { name }) {
  if (name !== "BEGIN" && name !== "END") return main(line);
  const section = line.split(" ")[1];
  const opener = name === "BEGIN" ? line : `BEGIN ${section.replace("EVENT", "EVENT %acc 1 1")}`;
  if (section === "FIRMWARE") return `VERSION 14, 0\n${opener}\nBINB 1\nEND FIRMWARE\n`;
  return `${section === "MAIN" ? HEAD : main("")}${opener}\n::own\nstop\nEND ${section}\n`.replace(
    "MAIN ::far",
    "MAIN ::own",
  );
}

describeVocabulary(library, {
  options: { readFile: () => new Uint8Array() },
  wrap,
  samples: {
    ...{ constant: "1", register: "D1:output", byte: "b", word: "w", label: "near", global: "far" },
    ...{ number: "1", length: "1", value: "1", mask: "1", major: "6", minor: "0", address: "9" },
    ...{
      type: "led",
      module: "9",
      name: "fresh",
      bytes: "99",
      words: "99",
      lcd: "0",
      handlers: "9",
      size: "999",
    },
  },
  accepted: ["%acc", "%f0", "%f:acc", "%1:1", "%d1:OUTPUT", "%D5:tune", "%_devices:action"],
  examples: ["edison", /\.edasm$/],
  corpus: ["edison", /\.lst$/],
});

it("offers the variables of a token's size, and the labels of its section", () => {
  expect(lookAt(library, main("addb ‸")).offered).toEqual(["@b"]);
  expect(lookAt(library, main("addw ‸")).offered).toEqual(["@w"]);
  const handler = "BEGIN EVENT %acc 1 1\n:own\nbra ‸\nEND EVENT";
  expect(lookAt(library, main("") + handler).offered).toEqual(["::far", ":own"]);
});

it("leads from a register to its device, and explains the register", () => {
  expect(lookAt(library, main("movb $1 %‸D1:output")).line).toBe(3);
  expect(lookAt(library, main("movb $1 %D1:‸output")).help.meaning).toContain("%11, 8 bits");
});

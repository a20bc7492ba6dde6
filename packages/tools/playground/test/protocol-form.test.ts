import { findSystem, SYSTEMS } from "@vm/catalog";
import { expect, it } from "vitest";
import { utf8 } from "#testing/bytes";
import { decodeCapture } from "../src/worker/protocol/capture.js";
import { messageOf, textsOf } from "../src/worker/protocol/form.js";
import { MAX_ENTRIES, Transcript } from "../src/worker/protocol/transcript.js";

const load = async (id) => (await findSystem(id).load()).protocol;
const ALL = { text: "", onlyProblems: false };

it.each(SYSTEMS.filter(({ capabilities }) => capabilities.includes("encode")))(
  "carries every message of $id through its form",
  async ({ id }) => {
    const protocol = await load(id);
    for (const from of ["host", "device"]) {
      const shapes = protocol.describeMessages(from, {});
      for (const message of [...shapes.map(({ example }) => example), ...protocol.examples[from]]) {
        const shape = shapes.find(({ type }) => type === message.type);
        expect(messageOf(shape, textsOf(shape, message))).toEqual(message);
      }
    }
  },
);

it.each([
  ["pkone", "set-pixels", { colours: "1 2 3\n\n0x10, 5,6\n" }, "PLB0101020000001002003016005006E"],
  ["pkone", "set-servo", { position: "125", digits: "3" }, "PSC011125E"],
  ["pkone", "set-pixels", { colours: "1,2,3\n4,,6" }, /^in colours\[1]\[1]: .* found nothing/],
  ["pkone", "pulse-coil", { coil: "4.5" }, /^in coil: expected a whole number, found "4.5"/],
  ["pkone", "pulse-coil", { coil: "" }, /^in coil: .* found nothing/],
  ["deltarobot", "move", { "position[1]": "1,5" }, /^in position\[1]: expected a number/],
  ["deltarobot", "move", { "position[2]": "NaN" }, /^in position\[2]: expected a number/],
  ["serial-loader", "send-data", { data: "1 2 345" }, /^in data: "345" has 3 digits/],
])("reads the form of %s %s with %j", async (id, type, typed, expected) => {
  const protocol = await load(id);
  const shape = protocol.describeMessages("host", {}).find((each) => each.type === type);
  const texts = { ...textsOf(shape, shape.example), ...typed };
  const encode = () => protocol.encode(messageOf(shape, texts), "host", {});
  if (expected instanceof RegExp) expect(encode).toThrow(expected);
  else expect(encode()).toEqual(utf8(expected));
});

it("keeps the bytes of a message that straddles the pieces in which a capture is decoded", async () => {
  const { transcript } = await decodeCapture(await load("pkone"), {}, "PCP004E".repeat(10_000), {});
  expect(transcript.detail(9362)).toMatchObject({ offset: 65_534, bytes: utf8("PCP004E") });
});

it("says where it stops in a capture of more messages than a list holds", async () => {
  const file = new Uint8Array(MAX_ENTRIES + 5).fill(6);
  const { outcome } = await decodeCapture(await load("flipdots"), {}, file, { from: "host" });
  expect(outcome).toMatchObject({ size: MAX_ENTRIES + 5, stoppedAt: MAX_ENTRIES });
});

it("counts the rows that a long conversation has dropped, and keeps the numbers of the rest", () => {
  const transcript = new Transcript();
  const remark = { from: "you", text: "", isProblem: false };
  for (let count = 0; count < MAX_ENTRIES; count++) transcript.add(remark);
  transcript.add({ ...remark, text: "last" });
  expect(transcript.tally(ALL)).toMatchObject({ dropped: 100_000, shown: 900_001 });
  expect(transcript.rows(900_000, 9)).toMatchObject([{ number: MAX_ENTRIES, text: "last" }]);
  expect(transcript.detail(99_999)).toBeUndefined();
});

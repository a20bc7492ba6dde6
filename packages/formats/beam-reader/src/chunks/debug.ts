import type { DebugChunk, DebugItem, Operand } from "../model.js";
import { readInstruction, writeInstruction } from "./code.js";
import { knowsVersions, type ChunkCodec } from "./codec.js";

const VERSION = 1;
const FRAME_SIZE = 0;

// Each entry is dressed as a `call` instruction, of its kind and its data.
export const debugChunk: ChunkCodec<DebugChunk> = {
  knows: knowsVersions(VERSION),

  read(input, id) {
    const { reader } = input;
    reader.u32("version");
    const countOffset = reader.offset;
    const itemCount = reader.u32("itemCount");
    const termCount = reader.u32("termCount");

    const items: DebugItem[] = [];
    reader.field("items", () => {
      while (reader.remaining > 0) {
        const start = reader.offset;
        const { op, operands } = readInstruction(input);
        if (
          op !== "call" ||
          operands[0].type !== "unsigned" ||
          typeof operands[0].value !== "number"
        ) {
          return reader.fail(
            "invalid",
            "expected a call instruction that starts with a kind",
            start,
          );
        }
        const item = items.at(-1);
        if (operands[0].value === FRAME_SIZE) items.push({ frameSize: operands[1], entries: [] });
        else if (item) item.entries.push([operands[0].value, operands[1]]);
        else reader.fail("invalid", "an item must start with its frame size", start);
      }
    });
    if (items.length !== itemCount) {
      const reason = `${itemCount} items are announced, but there are ${items.length}`;
      reader.fail("invalid", reason, countOffset, "itemCount");
    }
    return { id, termCount, items };
  },

  write({ writer, compact }, { termCount, items }) {
    const writeEntry = (kind: number, data: Operand): void =>
      writeInstruction(compact, {
        op: "call",
        operands: [{ type: "unsigned", value: kind }, data],
      });

    writer.u32(VERSION);
    writer.u32(items.length, "items");
    writer.u32(termCount, "termCount");
    writer.list("items", items, (_, { frameSize, entries }) => {
      writeEntry(FRAME_SIZE, frameSize);
      writer.list("entries", entries, (_, [kind, data]) => {
        if (kind === FRAME_SIZE) writer.expected("a kind other than 0", kind);
        writeEntry(kind, data);
      });
    });
  },
};

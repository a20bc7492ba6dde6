import type { Operand, RecordChunk, RecordDefinition } from "../model.js";
import { readInstruction, writeInstruction } from "./code.js";
import { knowsVersions, type ChunkCodec, type ChunkInput } from "./codec.js";

const VERSION = 0;
const NO_DEFAULT: Operand = { type: "unsigned", value: 0 };
/** An opcode, two atoms and an empty list. */
const SMALLEST_RECORD = 5;

// Each record is dressed as a `call_last` instruction, of its name, its visibility and its fields.
export const recordChunk: ChunkCodec<RecordChunk> = {
  knows: knowsVersions(VERSION),

  read(input, id) {
    const { reader } = input;
    reader.u32("version");
    const count = reader.u32("recordCount");
    const countOffset = reader.offset;
    const fieldCount = reader.u32("fieldCount");
    const records = reader.list("records", count, SMALLEST_RECORD, () => readRecord(input));
    if (fieldCount !== countFields(records)) {
      const reason = `${fieldCount} fields are announced, but there are ${countFields(records)}`;
      reader.fail("invalid", reason, countOffset, "fieldCount");
    }
    return { id, records };
  },

  write({ writer, compact }, { records }) {
    const atom = (value: number): Operand => ({ type: "atom", value });
    writer.u32(VERSION);
    writer.u32(records.length, "records");
    writer.u32(countFields(records));
    writer.list("records", records, (_, { name, exported, fields }) => {
      const value = fields.flatMap((field) => [atom(field.name), field.default ?? NO_DEFAULT]);
      const operands: Operand[] = [atom(name), atom(exported), { type: "list", value }];
      writeInstruction(compact, { op: "call_last", operands });
    });
  },
};

function readRecord(input: ChunkInput): RecordDefinition {
  const start = input.reader.offset;
  const refuse = (): never =>
    input.reader.fail("invalid", "expected call_last of a name, a flag and pairs of fields", start);
  const atomIndex = (operand: Operand): number =>
    operand.type === "atom" ? operand.value : refuse();

  const { op, operands } = readInstruction(input);
  const [name, exported, list] = op === "call_last" ? operands : refuse();
  const pairs = list.type === "list" && list.value.length % 2 === 0 ? list.value : refuse();
  const fields: RecordDefinition["fields"] = [];
  for (let index = 0; index < pairs.length; index += 2) {
    const value = pairs[index + 1];
    const hasDefault = value.type !== NO_DEFAULT.type || value.value !== NO_DEFAULT.value;
    fields.push({ name: atomIndex(pairs[index]), ...(hasDefault && { default: value }) });
  }
  return { name: atomIndex(name), exported: atomIndex(exported), fields };
}

function countFields(records: RecordDefinition[]): number {
  return records.reduce((sum, { fields }) => sum + fields.length, 0);
}

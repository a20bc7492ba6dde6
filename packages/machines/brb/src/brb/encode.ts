import { Writer, type Bytes } from "@vm/binary";
import type { BrbFile, BrbFunction, BrbInstruction } from "./model.js";
import {
  countWords,
  END_OF_NAME,
  extensionFields,
  LABELLED,
  LAYOUTS,
  MAX_COUNT,
  NONE,
  OPERATION_NAMES,
  type Field,
} from "./opcodes.js";
import { writeType } from "./type-codes.js";

/** What an instruction's references are checked against. */
interface Context {
  functionCount: number;
  tempCount: number;
  /** The word at which each instruction starts, and then the number of words. */
  starts: number[];
}

/** Writes a BRB file. Word counts and jump offsets are computed from the instructions. */
export function encode(file: BrbFile): Bytes {
  const write = (writer: Writer): void => {
    const { functions } = file;
    writer.u64(functions.length, "functions");
    writer.list("functions", functions, (_, func) => writeFunction(writer, func, functions.length));
  };
  return Writer.encode(write, { littleEndian: true });
}

function writeFunction(writer: Writer, func: BrbFunction, functionCount: number): void {
  const { parameters, instructions, tempCount } = func;
  const name = writer.encodeText(func.name, "utf8", "name");
  if (name.includes(END_OF_NAME)) writer.expected("a name without a line feed", func.name, "name");
  writer.bytes(name);
  writer.u8(END_OF_NAME);
  writer.u64(parameters.length, "parameters");
  writer.list("parameters", parameters, writeType);
  writeType(writer, func.returns, "returns");

  const starts = [0];
  writer.list("instructions", instructions, (_, { op, args = [] }) => {
    writer.choice(OPERATION_NAMES, op, "op");
    starts.push(starts[starts.length - 1] + countWords(LAYOUTS[op], args.length));
  });
  writer.u64(starts[instructions.length]);
  if (!(tempCount >= parameters.length && tempCount <= MAX_COUNT)) {
    writer.expected(`${parameters.length} to ${MAX_COUNT} temps`, tempCount, "tempCount");
  }
  writer.u64(tempCount, "tempCount");
  const context = { functionCount, tempCount, starts };
  writer.list("instructions", instructions, (_, item) => writeInstruction(writer, item, context));
}

function writeInstruction(writer: Writer, instruction: BrbInstruction, context: Context): void {
  const { op, dest, args = [], targets = [], types = [], unused = [], value } = instruction;
  const used = { dest: 0, args: 0, targets: 0, types: 0, unused: 0 };
  const index = (found: number | undefined, count: number, name: string): number => {
    if (found !== undefined && Number.isInteger(found) && found >= 0 && found < count) return found;
    return writer.expected(`an index below ${count}`, found, name);
  };

  const writeField = (field: Field): void => {
    switch (field) {
      case "optionalDest":
        return dest === undefined ? writer.u16(NONE) : writeField("dest");
      case "dest":
        used.dest++;
        return writer.u16(index(dest, context.tempCount, "dest"));
      case "optionalArg":
        return args.length === 0 ? writer.u16(NONE) : writeField("arg");
      case "arg":
        return writer.u16(index(args[used.args++], context.tempCount, "args"));
      case "target": {
        const target = index(targets[used.targets++], context.starts.length, "targets");
        return writer.u16(context.starts[target], "targets");
      }
      case "type":
        return writeType(writer, instruction.type, "type");
      case "argType":
        return writeType(writer, types[used.types++], "types");
      case "function":
        return writer.u16(
          index(instruction.function, context.functionCount, "function"),
          "function",
        );
      case "count":
        return writer.u16(args.length, "args");
      case "value32":
        return writer.i32(value as number, "value");
      case "value64":
        if (instruction.type === "float" && typeof value === "number") return writer.f64(value);
        return writer.i64(value as bigint, "value");
      case "blank":
      case "zero":
        return writer.u16(unused.at(used.unused++) ?? (field === "blank" ? NONE : 0), "unused");
    }
  };

  const layout = LAYOUTS[op];
  writer.u16(layout.opcode | (instruction.labelled ? LABELLED : 0));
  layout.fields.forEach(writeField);
  extensionFields(layout, args.length).forEach(writeField);

  const given = { dest: dest === undefined ? [] : [dest], args, targets, types };
  for (const name of ["dest", "args", "targets", "types"] as const) {
    const { length } = given[name];
    if (length > used[name]) writer.fail(`${op} has room for ${used[name]}, not ${length}`, name);
  }
}

import { countOf, Source } from "@vm/asm";
import * as eci from "@vm/eci-vm";
import { PT_LOAD } from "@vm/elf";
import type { Adapter, Format, Input, Summary } from "../adapter.js";
import { hostFor, type MessageOptions } from "./eci-messages.js";
import { hex } from "./wording.js";

interface RunOptions extends MessageOptions, Partial<eci.Resources> {
  raw?: boolean;
  messageHeader?: string;
}

const format: Format<eci.ElfFile> = {
  modelVersion: 1,
  decode: eci.decode,
  encode: eci.encode,
  summarize: (file) => summarize("ELF", file),
};

export const adapter: Adapter = {
  format,
  language: {
    summarize: (input) => summarize("source", assemble(input).model),
    reformat: (input) => eci.disassemble(assemble(input).bytes),
  },
  assemble,
  disassemble: (bytes, { places }) => eci.disassemble(bytes, { places }),

  start([input], host, { engine, options }) {
    const { raw, messageHeader, send, messages, answer, ...resources } = options as RunOptions;
    const assembly = input.isSource && !raw ? assemble(input) : undefined;
    const client = raw ? { code: input.bytes } : (assembly ?? input.bytes);
    const header = messageHeader === undefined ? undefined : parseHeader(messageHeader);
    const settings = { ...resources, engine, messageHeader: header };
    const ownHost = hostFor(host, { send, messages, answer }, eci.messageLimitsOf(settings));
    const machine = eci.createMachine(client, ownHost, settings);
    return { machine, warnings: assembly?.warnings };
  },
};

function assemble({ bytes, name }: Input): eci.EciAssembly {
  return eci.assemble(new Source(bytes, name));
}

/** The machine checks the names and sizes. */
function parseHeader(text: string): eci.MessageHeader {
  return text.split(",").map((field) => {
    const [name, size] = field.split(":");
    return [name.trim() as eci.HeaderField, Number(size) as 1 | 2 | 4];
  });
}

function summarize(form: string, { entry, segments, sections = [] }: eci.ElfFile): Summary {
  const code = segments.flatMap((segment) => ("code" in segment ? segment.code : []));
  const strays = code.filter(({ op }) => op === ".byte").length;
  const fields: Summary["fields"] = [["entry", hex(entry)]];
  if (strays > 0) fields.push(["undecodable", `${countOf(strays, "byte")} of the code`]);
  const sectionRows = sections.slice(1).map(({ name, address }) => [name, hex(address)]);
  return {
    headline: `${form}, ${countOf(code.length - strays, "instruction")}`,
    fields,
    tables: [
      { title: "segments", rows: segments.map(describeSegment) },
      ...(sectionRows.length > 0 ? [{ title: "sections", rows: sectionRows }] : []),
    ],
  };
}

function describeSegment(segment: eci.Segment): string[] {
  const { type, address, bssSize = 0 } = segment;
  const [kind, { length }] =
    "code" in segment ? ["code", eci.encodeCode(segment.code)] : ["data", segment.data];
  return [
    type === PT_LOAD ? kind : `type ${hex(type)}, not loaded`,
    hex(address),
    countOf(length, "byte") + (bssSize > 0 ? `, and ${bssSize} uninitialized` : ""),
  ];
}

import {
  isModel,
  joinLines,
  toBytes,
  Writer,
  type BytesLike,
  type Line,
  type PlaceOptions,
} from "@vm/binary";
import { decode } from "./decode.js";
import { encode } from "./encode.js";
import { formatHex, kindOf, PREAMBLE_SIZE } from "./envelope.js";
import { formatToken } from "./format.js";
import { ORIGINAL_SPACES } from "./header.js";
import { layOut, type Layout } from "./layout.js";
import type { EventHandler, Image, Program, Token } from "./model.js";
import { DEVICES, formatRegister, isBuiltIn } from "./registers.js";
import { Action, formOf, Kind, tokenSet, type Form } from "./tokens.js";

interface Section {
  /** The index of its first item. */
  start: number;
  /** Its label. */
  name: string;
  begin: string;
  end: string;
}

const INDENT = "    ";
const ROW_SIZE = 16;
const COMMENT_COLUMN = 44;

/** An image as a listing that assembles to the same bytes. Throws a `DecodeError`. */
export function disassemble(program: BytesLike | Image, { places }: PlaceOptions = {}): string {
  const bytes = isModel(program, "generation") ? encode(program) : toBytes(program);
  const image = decode(bytes);
  const body =
    image.type === "firmware"
      ? ["BEGIN FIRMWARE", ...formatFirmware(image.data), "END FIRMWARE"]
      : new ProgramPrinter(image, bytes.subarray(PREAMBLE_SIZE)).print();
  const version = { text: `VERSION ${kindOf(image)?.version ?? 0}, 0`, path: "preamble" };
  return joinLines([version, ...body, "FINISH"], places);
}

class ProgramPrinter {
  readonly #layout: Layout;
  /** The index of each label's item. */
  readonly #indices = new Map<string, number>();
  /** The labels in use, with their colons. */
  readonly #used = new Set<string>();
  readonly #variables = { b: new Set<number>(), w: new Set<number>() };
  /** The name of each section and subroutine, by the index of its label. */
  readonly #routines = new Map<number, string>();
  /** The routine whose label has just been printed. */
  #opening: string | undefined;
  readonly #counts: { b: number; w: number };

  constructor(
    private readonly program: Program,
    private readonly memory: Uint8Array,
  ) {
    this.#layout = layOut(new Writer(), program);
    this.#counts = {
      b: program.byteCount ?? ORIGINAL_SPACES.byteCount,
      w: program.wordCount ?? ORIGINAL_SPACES.wordCount,
    };
    for (const [index, item] of program.code.entries()) {
      if ("label" in item) this.#indices.set(item.label, index);
    }
  }

  print(): Line[] {
    const { code, main, events } = this.program;
    const regular = this.#sections();
    const sections = regular ?? [
      { start: 0, name: main, begin: `BEGIN MAIN ::${main}`, end: "END MAIN" },
    ];
    const table = regular
      ? []
      : events.map((event) => `EVENT ::${event.handler}, ${formatTrigger(event)}`);
    if (!regular) {
      for (const name of [main, ...events.map(({ handler }) => handler)])
        this.#used.add(`::${name}`);
    }
    for (const { start, name } of sections) this.#routines.set(start, name);
    const ends = sections.map((_, index) => sections.at(index + 1)?.start ?? code.length);
    // Tokens come first, since they decide which labels and variables are needed.
    const texts = sections.flatMap(({ start }, at) =>
      Array.from({ length: ends[at] - start }, (_, step) =>
        this.#text(start + step, start, ends[at]),
      ),
    );
    const body = sections.flatMap(({ start, begin, end }, at) => [
      "",
      begin,
      ...(at === 0 ? this.#declarations() : []),
      ...texts.slice(start, ends[at]).flatMap((text, step) => this.#lines(start + step, text)),
      end,
    ]);
    const devices = DEVICES.filter(({ type }) => !isBuiltIn(type));
    const head = devices.map(({ type, module, name }) => `DEVICE ${type}, ${module}, ${name}`);
    return [...head, ...table, ...body];
  }

  /** Undefined unless the code is one section after another, with the handlers in the table's order. */
  #sections(): Section[] | undefined {
    const { main, events } = this.program;
    const startOf = (label: string): number => this.#indices.get(label) ?? 0;
    const handlers = events.map((event) => ({
      start: startOf(event.handler),
      name: event.handler,
      begin: `BEGIN EVENT ${formatTrigger(event)}`,
      end: "END EVENT",
    }));
    const sections = [
      { start: startOf(main), name: main, begin: "BEGIN MAIN", end: "END MAIN" },
      ...handlers,
    ];
    const isOrdered = sections.every(({ start }, at) =>
      at === 0 ? start === 0 : start >= sections[at - 1].start,
    );
    return isOrdered ? sections : undefined;
  }

  /** An item as a statement. Empty for a label. */
  #text(index: number, sectionStart: number, sectionEnd: number): string {
    const { addresses, forms } = this.#layout;
    const item = this.program.code[index];
    const form = forms[index];
    const bytes = this.memory.subarray(addresses[index], addresses[index + 1]);
    if (!("op" in item) || !form) return formatRows(bytes).join("").trim();

    const token = { ...item };
    const target = item.operands.at(0);
    if (target?.type === "label") {
      const at = this.#indices.get(target.name) ?? 0;
      if (form.action === Action.Call && !this.#routines.has(at))
        this.#routines.set(at, target.name);
      if (item.far || (at >= sectionStart && at < sectionEnd)) {
        const name = (item.far ? "::" : ":") + target.name;
        this.#used.add(name);
        return `${item.op} ${name}`;
      }
      token.operands = [{ type: "constant", value: addresses[at] - addresses[index + 1] }];
    }
    if (!this.#isWritable(token, form)) return `${formatBytes(bytes)} # ${formatToken(token)}`;
    return formatToken(token, (address, position) => {
      const space = form.slots[position].kind === Kind.ByteVariable ? "b" : "w";
      if (address >= this.#counts[space]) return String(address);
      this.#variables[space].add(address);
      return `@${space}${address}`;
    });
  }

  /** Whether the token's text would assemble to this very form. */
  #isWritable({ op, operands }: Token, form: Form): boolean {
    if (form.action === Action.Mismatch) return false;
    if (form.action === Action.Copy && operands.length === 1) return false;
    return formOf(tokenSet(this.program.generation), { op, operands }) === form;
  }

  #lines(index: number, text: string): Line[] {
    const item = this.program.code[index];
    const opens = this.#routines.get(index) ?? this.#opening;
    this.#opening = "label" in item ? opens : undefined;
    if ("label" in item) {
      return [`::${item.label}`, `:${item.label}`].filter((name) => this.#used.has(name));
    }
    const address = formatHex(this.#layout.addresses[index]);
    const padded = (INDENT + text).padEnd(COMMENT_COLUMN - 1);
    return [{ text: `${padded} # ${address}`, path: `code[${index}]`, opens }];
  }

  #declarations(): string[] {
    return (["b", "w"] as const).flatMap((space) => {
      const addresses = this.#variables[space];
      // The header's count is the highest declared address plus one.
      if (this.program.generation === "edpy" && this.#counts[space] > 0) {
        addresses.add(this.#counts[space] - 1);
      }
      return [...addresses]
        .sort((a, b) => a - b)
        .map((address) => `${INDENT}DAT${space.toUpperCase()} ${space}${address} ${address}`);
    });
  }
}

function formatTrigger({ register, mask, value }: EventHandler): string {
  return `${formatRegister(register)}, ${mask}, ${value}`;
}

function formatBytes(bytes: Uint8Array): string {
  return `BINB ${Array.from(bytes, (byte) => formatHex(byte, 2)).join(" ")}`;
}

function formatFirmware(data: Uint8Array): Line[] {
  return formatRows(data).map((text, row) => {
    const offset = row * ROW_SIZE;
    return {
      text,
      path: "data",
      part: { offset, length: Math.min(ROW_SIZE, data.length - offset) },
    };
  });
}

function formatRows(bytes: Uint8Array): string[] {
  return Array.from(
    { length: Math.ceil(bytes.length / ROW_SIZE) },
    (_, row) => INDENT + formatBytes(bytes.subarray(row * ROW_SIZE, (row + 1) * ROW_SIZE)),
  );
}

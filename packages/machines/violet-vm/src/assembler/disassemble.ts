import { isModel, type BytesLike } from "@vm/binary";
import { absoluteAddress, addressIn, formatOperands, sizeOf } from "../code.js";
import { decode } from "../decode.js";
import { encode } from "../encode.js";
import { hexOf, ORIGIN } from "../model.js";
import type { Frame, Operation, ProgramItem, VioletResponse } from "../model.js";

const BYTES_PER_LINE = 16;
const ADDRESSES_PER_LINE = 8;

/** A response or a frame as source, from which `assemble` gives the same bytes. */
export function disassemble(program: BytesLike | VioletResponse): string {
  const { operations, form, trailer } = decode(
    isModel(program, "operations") ? encode(program) : program,
  );
  const lines = [
    form === "frame" ? [] : [form === "unmarked" ? "\t.unmarked" : "\t.response"],
    operations.flatMap(formatOperation),
    trailer ? formatBlock(".trailer", trailer) : [],
    ["\tend", ""],
  ];
  return lines.flat().join("\n");
}

function formatOperation(operation: Operation): string[] {
  switch (operation.type) {
    case "delay":
      return [`\t.delay\t${operation.units}`];
    case "sources":
      return formatBlock(`.sources\t${operation.id}`, operation.values);
    case "frame":
      return formatFrame(operation);
    case "leave":
      return [`\t.leave\t${operation.id}`];
    case "other":
      return formatBlock(`.operation\t${operation.code}`, operation.data);
  }
}

function formatFrame({ id, transition, program, music, spare }: Frame): string[] {
  return [
    `\t.frame\t${id},${transition}`,
    ...formatProgram(program),
    ...music.flatMap((sound, index) => [`; music ${index}`, ...formatBlock(".music", sound)]),
    ...(spare ? formatBlock(".spare", spare) : []),
  ];
}

function formatProgram(program: ProgramItem[]): string[] {
  const targets = new Set(program.flatMap(addressesIn));
  const pieces = new Map<number, ProgramItem>();
  let address = ORIGIN;
  for (const item of program) {
    for (const piece of cut(item, address, targets)) {
      pieces.set(address, piece);
      address += sizeOf(piece);
    }
  }

  const nameOf = (at: number): string =>
    pieces.has(at) ? `@L${hexOf(at, 4)}` : absoluteAddress(at);
  return Array.from(pieces, ([at, piece]) => {
    return `${targets.has(at) ? nameOf(at) : ""}\t${formatItem(piece, nameOf)}`;
  });
}

function addressesIn(item: ProgramItem): number[] {
  if ("data" in item) return [];
  return "addresses" in item ? item.addresses : [addressIn(item) ?? []].flat();
}

/** Cuts a table into lines. One starts wherever the program points into its bytes. */
function cut(item: ProgramItem, address: number, targets: Set<number>): ProgramItem[] {
  if ("op" in item) return [item];
  const pieces: ProgramItem[] = [];
  if ("addresses" in item) {
    for (let start = 0; start < item.addresses.length; start += ADDRESSES_PER_LINE) {
      pieces.push({ addresses: item.addresses.slice(start, start + ADDRESSES_PER_LINE) });
    }
    return pieces;
  }
  for (let start = 0, end = 1; end <= item.data.length; end++) {
    if (end === item.data.length || end - start === BYTES_PER_LINE || targets.has(address + end)) {
      pieces.push({ data: item.data.subarray(start, end) });
      start = end;
    }
  }
  return pieces;
}

function formatItem(item: ProgramItem, nameOf: (address: number) => string): string {
  if ("data" in item) return `fcb\t${Array.from(item.data, (byte) => `$${hexOf(byte, 2)}`).join()}`;
  if ("addresses" in item) return `fdb\t${item.addresses.map(nameOf).join()}`;
  return `${item.op}\t${formatOperands(item, nameOf)}`.trimEnd();
}

function formatBlock(directive: string, data: Uint8Array): string[] {
  const rows = cut({ data }, 0, new Set()).map((row) => formatItem(row, absoluteAddress));
  return [directive, ...rows].map((line) => `\t${line}`);
}

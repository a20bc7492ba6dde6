import {
  isModel,
  joinLines,
  type BytesLike,
  type Line,
  type Place,
  type PlaceOptions,
} from "@vm/binary";
import { absoluteAddress, addressIn, formatOperands, sizeOf } from "../code.js";
import { decode } from "../decode.js";
import { encode } from "../encode.js";
import { hexOf, ORIGIN } from "../model.js";
import type { Frame, Operation, ProgramItem, VioletResponse } from "../model.js";

const BYTES_PER_LINE = 16;
const ADDRESSES_PER_LINE = 8;

/** A response or a frame as source, from which `assemble` gives the same bytes. */
export function disassemble(
  program: BytesLike | VioletResponse,
  { places }: PlaceOptions = {},
): string {
  const { operations, form, trailer } = decode(
    isModel(program, "operations") ? encode(program) : program,
  );
  const lines: Line[][] = [
    form === "frame" ? [] : [form === "unmarked" ? "\t.unmarked" : "\t.response"],
    operations.flatMap((operation, index) => formatOperation(operation, `operations[${index}]`)),
    trailer ? formatBlock(".trailer", trailer, "trailer") : [],
    ["\tend"],
  ];
  return joinLines(lines.flat(), places);
}

function formatOperation(operation: Operation, path: string): Line[] {
  switch (operation.type) {
    case "delay":
      return [{ text: `\t.delay\t${operation.units}`, path }];
    case "sources":
      return formatBlock(`.sources\t${operation.id}`, operation.values, `${path}.values`);
    case "frame":
      return formatFrame(operation, path);
    case "leave":
      return [{ text: `\t.leave\t${operation.id}`, path }];
    case "other":
      return formatBlock(`.operation\t${operation.code}`, operation.data, `${path}.data`);
  }
}

function formatFrame({ id, transition, program, music, spare }: Frame, path: string): Line[] {
  return [
    { text: `\t.frame\t${id},${transition}`, path },
    ...formatProgram(program, `${path}.program`),
    ...music.flatMap((sound, index) => [
      `; music ${index}`,
      ...formatBlock(".music", sound, `${path}.music[${index}]`),
    ]),
    ...(spare ? formatBlock(".spare", spare, `${path}.spare`) : []),
  ];
}

function formatProgram(program: ProgramItem[], path: string): Line[] {
  const targets = new Set(program.flatMap(addressesIn));
  const calls = program.filter((item) => "op" in item && item.op.startsWith("BSR"));
  const routines = new Set(calls.flatMap(addressesIn));
  const pieces = new Map<number, Pick<Place, "path" | "part"> & { piece: ProgramItem }>();
  let address = ORIGIN;
  for (const [index, item] of program.entries()) {
    const start = address;
    for (const piece of cut(item, address, targets)) {
      const part = { offset: address - start, length: sizeOf(piece) };
      pieces.set(address, { piece, path: `${path}[${index}]`, part });
      address += sizeOf(piece);
    }
  }

  const nameOf = (at: number): string =>
    pieces.has(at) ? `@L${hexOf(at, 4)}` : absoluteAddress(at);
  return Array.from(pieces, ([at, { piece, ...place }]) => ({
    ...place,
    text: `${targets.has(at) ? nameOf(at) : ""}\t${formatItem(piece, nameOf)}`,
    opens: routines.has(at) ? nameOf(at) : undefined,
  }));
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

function formatBlock(directive: string, data: Uint8Array, path: string): Line[] {
  const rows = cut({ data }, 0, new Set()).map((row, index) => ({
    text: `\t${formatItem(row, absoluteAddress)}`,
    path,
    part: { offset: index * BYTES_PER_LINE, length: sizeOf(row) },
  }));
  return [{ text: `\t${directive}`, path }, ...rows];
}

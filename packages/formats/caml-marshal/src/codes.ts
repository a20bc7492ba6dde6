export const MAGICS = { small: 0x8495a6be, big: 0x8495a6bf, compressed: 0x8495a6bd };

/** The first byte of each value. From `SmallString` on, it also holds the value or its size. */
export enum Code {
  Int8,
  Int16,
  Int32,
  Int64,
  Shared8,
  Shared16,
  Shared32,
  Floats32Little,
  Block32,
  String8,
  String32,
  FloatBig,
  FloatLittle,
  Floats8Big,
  Floats8Little,
  Floats32Big,
  CodePointer,
  Infix,
  Custom,
  Block64,
  Shared64,
  String64,
  Floats64Big,
  Floats64Little,
  CustomSized,
  CustomFixed,
  SmallString = 0x20,
  SmallInt = 0x40,
  SmallBlock = 0x80,
}

/** The codes of one kind of value, the shortest first, each with the bytes of its number. */
export type Ladder = readonly (readonly [code: Code, size: 1 | 2 | 4 | 8])[];

export const INTEGERS: Ladder = [
  [Code.Int8, 1],
  [Code.Int16, 2],
  [Code.Int32, 4],
  [Code.Int64, 8],
];
export const SHARED: Ladder = [
  [Code.Shared8, 1],
  [Code.Shared16, 2],
  [Code.Shared32, 4],
  [Code.Shared64, 8],
];
export const STRINGS: Ladder = [
  [Code.String8, 1],
  [Code.String32, 4],
  [Code.String64, 8],
];
export const BLOCKS: Ladder = [
  [Code.Block32, 4],
  [Code.Block64, 8],
];
export const FLOATS_BIG: Ladder = [
  [Code.Floats8Big, 1],
  [Code.Floats32Big, 4],
  [Code.Floats64Big, 8],
];
export const FLOATS_LITTLE: Ladder = [
  [Code.Floats8Little, 1],
  [Code.Floats32Little, 4],
  [Code.Floats64Little, 8],
];

export const DIGEST_SIZE = 16;
/** Higher tags are for strings, floats and custom blocks, which have codes of their own. */
export const HIGHEST_TAG = 250;
/** A long header is the size times this, plus 256 times the colour, plus the tag. */
export const SIZE_UNIT = 1024;

/** The step of a ladder that OCaml takes for an unsigned number. */
export function stepFor(ladder: Ladder, value: number): number {
  return ladder.findIndex(([, size]) => value < 256 ** size);
}

/** 32-bit systems must be able to read `Int32`, so it holds 31 bits. */
export function integerStep(value: number | bigint): number {
  if (value >= -(2 ** 7) && value < 2 ** 7) return 0;
  if (value >= -(2 ** 15) && value < 2 ** 15) return 1;
  return value >= -(2 ** 30) && value < 2 ** 30 ? 2 : 3;
}

/** The heap that a value needs, as its header states it. */
export class Tally {
  objects = 0;
  words32 = 0;
  words64 = 0;

  /** Counts an object of so many words, its header aside. */
  add(on32: number, on64: number): void {
    this.objects++;
    this.words32 += 1 + on32;
    this.words64 += 1 + on64;
  }

  addString(length: number): void {
    this.add(Math.floor(length / 4) + 1, Math.floor(length / 8) + 1);
  }

  /** A custom block starts with a pointer to its operations. */
  addCustom([on32, on64]: [number, number]): void {
    this.add(1 + Math.ceil(on32 / 4), 1 + Math.ceil(on64 / 8));
  }
}

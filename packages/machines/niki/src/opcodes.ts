/** A register that holds a truth value. */
export type Register = "A" | "B";

/** Each sensor's English and German names, by its number. The first four are directions too. */
export const SENSORS = [
  ["north", "nordwaerts"],
  ["west", "westwaerts"],
  ["south", "suedwaerts"],
  ["east", "ostwaerts"],
  ["front_free", "vorne_frei"],
  ["left_free", "links_frei"],
  ["right_free", "rechts_frei"],
  ["ball_on_place", "platz_belegt"],
  ["has_balls", "hat_vorrat"],
] as const;

/** Each movement's English and German names, by its number. */
export const MOVEMENTS = [
  ["MOV", "vor"],
  ["LEFT", "drehe_links"],
  ["TAKE", "nimm_auf"],
  ["DROP", "gib_ab"],
] as const;

export const EXPRESSIONS = ["AND", "OR", "NOTA", "NOTB"] as const;
export const REGISTERS: readonly Register[] = ["A", "B"];

/**
 * What Niki can sense.
 * @useDeclaredType
 */
export type Sensor = (typeof SENSORS)[number][0];
/**
 * What Niki can do.
 * @useDeclaredType
 */
export type Movement = (typeof MOVEMENTS)[number][0];

/** One instruction. `JMP` is not one: it is `SR A, 1` and then `CJMP`. */
export type Instruction = {
  /** The bits that the specification calls "don't care", where any is set. */
  spare?: number;
} & (
  | { op: "BINE"; expression: "AND" | "OR" | "NOTA" | "NOTB" }
  | { op: "SR"; register: Register; value: number }
  | { op: Movement | "PUSH" | "RET" }
  | { op: "LD"; register: Register; sensor: Sensor }
  | { op: "CJMP"; target: number }
  | { op: "byte"; value: number }
);

/** The highest set bit says which kind an instruction is. */
export enum Kind {
  Expression = 0x00,
  Set = 0x08,
  Movement = 0x10,
  Stack = 0x20,
  Load = 0x40,
  Jump = 0x80,
}

export const MEMORY_SIZE = 0x8000;

export const sizeOf = ({ op }: Instruction): number => (op === "CJMP" ? 2 : 1);

export const withUmlauts = (name: string): string => name.replace("ae", "ä").replace("ue", "ü");

/** Looks names up in lower case, in either language, and with or without umlauts. */
export function namesOf<Name extends string>(
  table: readonly (readonly [Name, string])[],
): Map<string, Name> {
  return new Map(
    table.flatMap(([name, german]) =>
      [name.toLowerCase(), german, withUmlauts(german)].map((each) => [each, name]),
    ),
  );
}

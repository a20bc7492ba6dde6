/** Something that has happened in an arena. */
export type ArenaEvent =
  | { type: "cycle"; cycle: number }
  /** `values` are the operands as the operation has used them. A jump adds whether it was taken. */
  | { type: "operation"; process: number; pc: number; op: string; values: number[] }
  | { type: "move"; process: number; pc: number; bytes: Uint8Array }
  | { type: "write"; player: number; address: number }
  | { type: "live"; player: number }
  | { type: "aff"; byte: number }
  | { type: "death"; process: number; idleCycles: number; cycleToDie: number }
  | { type: "cycle-to-die"; cycleToDie: number };

export type Listener = (event: ArenaEvent) => void;

import type { Board } from "./board.js";
import { Module } from "./module.js";

/** Each cursor has its step in the register after it. */
enum Offset {
  Action = 0,
  ByteCursor = 1,
  ByteWindow = 3,
  ByteTarget = 4,
  WordCursor = 6,
  WordWindow = 8,
  WordTarget = 10,
}

enum Request {
  CopyWord = 0x01,
  WriteWord = 0x02,
  ReadWord = 0x04,
  CopyByte = 0x10,
  WriteByte = 0x20,
  ReadByte = 0x40,
}

const CURSORS = [Offset.ByteCursor, Offset.ByteTarget, Offset.WordCursor, Offset.WordTarget];

/** The index module, through which a program reaches variables by computed addresses. */
export class Indexer extends Module {
  constructor(board: Board, number: number) {
    super(board, number);
    if (board.generation === "original")
      for (const cursor of CURSORS) this.registers[cursor + 1] = 1;
  }

  override written(offset: number): void {
    if (offset !== Offset.Action) return;
    const { registers } = this;
    const { bytes, words } = this.board;
    const action = this.takeAction(offset);
    if (action & Request.ReadByte)
      registers[Offset.ByteWindow] = bytes[this.#byte(Offset.ByteCursor)];
    if (action & Request.WriteByte)
      bytes[this.#byte(Offset.ByteCursor)] = registers[Offset.ByteWindow];
    if (action & Request.CopyByte)
      bytes[this.#byte(Offset.ByteTarget)] = bytes[this.#byte(Offset.ByteCursor)];
    if (action & Request.ReadWord)
      this.setWord(Offset.WordWindow, words[this.#word(Offset.WordCursor)]);
    if (action & Request.WriteWord)
      words[this.#word(Offset.WordCursor)] = this.word(Offset.WordWindow);
    if (action & Request.CopyWord)
      words[this.#word(Offset.WordTarget)] = words[this.#word(Offset.WordCursor)];
  }

  #byte(cursor: Offset): number {
    return this.board.byteAt(this.#use(cursor));
  }

  #word(cursor: Offset): number {
    return this.board.wordAt(this.#use(cursor));
  }

  #use(cursor: Offset): number {
    const address = this.registers[cursor];
    this.registers[cursor] += this.registers[cursor + 1];
    return address;
  }
}

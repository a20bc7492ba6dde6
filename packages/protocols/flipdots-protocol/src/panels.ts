import { Writer, type Bytes } from "@vm/binary";
import type { Frame } from "./frame.js";
import type { Size } from "./messages.js";

/** One AlfaZeta controller, which drives seven rows. A 28 × 14 panel has two. */
export interface Panel {
  /** What its switches are set to: 0 to 63, or 255 for all. */
  address: number;
  /** The display's column of its left edge. */
  x: number;
  /** The display's row of its top edge. */
  y: number;
  /** Its columns. */
  width: 7 | 14 | 28;
}

const START = 0x80;
const END = 0x8f;
const REFRESH = 0x82;
const ROWS = 7;
const HIGHEST_ADDRESS = 63;
const BROADCAST = 0xff;
const WIDTHS = [28, 14, 7] as const;
/** The command for a panel of each width. The smallest shows its data without a refresh. */
const COMMANDS = { 28: 0x84, 14: 0x93, 7: 0x87 };

/** The widest panels that tile a display, with addresses from 0, row by row. */
export function tilePanels({ width: columns, height }: Size): Panel[] {
  const width = WIDTHS.find((candidate) => columns % candidate === 0) ?? WIDTHS[0];
  const across = Math.ceil(columns / width);
  return Array.from({ length: across * Math.ceil(height / ROWS) }, (_, address) => ({
    address,
    x: (address % across) * width,
    y: Math.floor(address / across) * ROWS,
    width,
  }));
}

/** The RS-485 bytes that show a frame: each panel's columns, then a refresh so that all flip at once. */
export function encodePanels(frame: Frame, panels: readonly Panel[] = tilePanels(frame)): Bytes {
  return Writer.encode((writer) => {
    writer.list("panels", panels, (_, { address, x, y, width }) => {
      writer.choice(WIDTHS, width, "width");
      if (address > HIGHEST_ADDRESS && address !== BROADCAST)
        writer.expected("0 to 63, or 255", address, "address");
      writer.u8(START);
      writer.u8(COMMANDS[width]);
      writer.u8(address, "address");
      for (let column = x; column < x + width; column++) {
        let bits = 0;
        for (let row = 0; row < ROWS; row++)
          bits |= Number(frame.get(column, y + row) === "light") << row;
        writer.u8(bits);
      }
      writer.u8(END);
    });
    if (panels.some(({ width }) => width > ROWS)) writer.bytes(Uint8Array.of(START, REFRESH, END));
  });
}

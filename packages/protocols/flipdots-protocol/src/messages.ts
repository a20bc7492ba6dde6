/** What a dot shows. A transparent one shows the app below it, or the background. */
export type Colour = "dark" | "light" | "transparent";

/** The size of a display, in dots. */
export interface Size {
  /** The dots in a row. */
  width: number;
  /** The rows. */
  height: number;
}

/** What an app sends. */
export type HostMessage = Dot | Pixel | FrameMessage | Uid | GetResolution;

/** Any message. */
export type Message = HostMessage | Resolution;

/** Sets one dot, counted from the top left. */
export interface Dot {
  /** What it is to show. */
  type: Colour;
  /** Its column. */
  x: number;
  /** Its row. */
  y: number;
}

/** Sets one dot, with the colour as a field. */
export interface Pixel extends Omit<Dot, "type"> {
  /** The kind of message. */
  type: "pixel";
  /** What it is to show. */
  colour: Colour;
}

/** Sets every dot. */
export interface FrameMessage {
  /** The kind of message. */
  type: "frame";
  /** Row by row, each dot's index in {@link COLOURS}. */
  pixels: Uint8Array;
}

/** Names the app. The driver ignores whatever comes before it. */
export interface Uid {
  /** The kind of message. */
  type: "uid";
  /** What the manager has given the app. */
  uid: string;
}

/** Asks for the display's size. */
export interface GetResolution {
  /** The kind of message. */
  type: "get-resolution";
}

/** The only message that the driver sends. */
export interface Resolution extends Size {
  /** The kind of message. */
  type: "resolution";
}

/** The colours, by their codes. */
export const COLOURS: readonly Colour[] = ["dark", "light", "transparent"];

/** The port that a driver listens on. */
export const PORT = 44000;

/** An app's messages, by their opcodes. Light comes before dark here, unlike in the colours. */
export const OPCODES: readonly HostMessage["type"][] = [
  "light",
  "dark",
  "transparent",
  "pixel",
  "frame",
  "uid",
  "get-resolution",
];

export const MAX_UID_SIZE = 0x7fff;
export const MAX_DOTS = 2 ** 20;

export function isValidSize({ width, height }: Size): boolean {
  return (
    [width, height].every((side) => Number.isInteger(side) && side > 0) &&
    width * height <= MAX_DOTS
  );
}

/** A size with its defaults. Throws a `RangeError` for one that no display has. */
export function resolveSize({ width = 56, height = 14 }: Partial<Size>): Size {
  if (isValidSize({ width, height })) return { width, height };
  throw new RangeError(`a display has 1 to ${MAX_DOTS} dots, not ${width} × ${height}`);
}

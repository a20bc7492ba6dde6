/** Red, green and blue from 0 to 255, and white for a Lightshow with RGBW firmware. */
export type Colour =
  | [red: number, green: number, blue: number]
  | [red: number, green: number, blue: number, white: number];

/** What the host sends. */
export type Command =
  | PlainCommand
  | BoardQuery
  | StartWatchdog
  | ConfigureCoil
  | CoilCommand
  | SetRule
  | SetServo
  | SetLed
  | SetAllLeds
  | AnimatePixel
  | SetPixel
  | SetPixels
  | FillPixels;

/** What the controller sends. */
export type Reply =
  | Controller
  | Board
  | NoBoard
  | ResetDone
  | Switches
  | SwitchChange
  | WatchdogTimeout
  | Failure
  | Ack;

/** Any message. */
export type Message = Command | Reply;

/** A command that has no fields. */
export interface PlainCommand {
  /** PCN, PRS, PWF or PWD. */
  type: "get-controller" | "reset" | "stop-watchdog" | "feed-watchdog";
}

/** What names a board. */
export interface OnBoard {
  /** 0 to 7, or for a Lightshow 0 to 3. */
  address: number;
}

/** Asks about a board. */
export interface BoardQuery extends OnBoard {
  /** PCB or PSA. */
  type: "get-board" | "get-switches";
}

/** Has everything turned off unless the watchdog is fed in time. */
export interface StartWatchdog {
  /** PWS. */
  type: "start-watchdog";
  /** 1 to 9999, or 0 to stop it. */
  timeoutMs: number;
}

/** What names a coil. */
export interface OnCoil extends OnBoard {
  /** 1 to 10. */
  coil: number;
}

/** How a coil is driven. */
export interface CoilSettings {
  /** 0 to 250. */
  pulseMs: number;
  /** 0 to 99. */
  pulsePower: number;
  /** 0 to 99. */
  holdPower: number;
  /** How long it ignores commands after it has been released: 0 to 500. */
  recycleMs: number;
}

/** Stores a coil's settings. */
export interface ConfigureCoil extends OnCoil, CoilSettings {
  /** PCC. */
  type: "configure-coil";
}

/** Acts on a coil. */
export interface CoilCommand extends OnCoil {
  /** PCP, PCH, PCR or PHD. */
  type: "pulse-coil" | "hold-coil" | "release-coil" | "delete-rule";
}

/** Lets a switch fire a coil without the host. */
export interface SetRule extends OnCoil, CoilSettings {
  /** PHR. */
  type: "set-rule";
  /** 1 pulses, 2 after a delay, 3 until released, 4 then holds, and 5 also lets go on switch 2. */
  mode: number;
  /** 1 to 35, or 0 for none. */
  switch1: number;
  /** Whether it counts as active when open. */
  switch1Inverted: boolean;
  /** 1 to 35, or 0 for none. */
  switch2: number;
  /** Whether it counts as active when open. */
  switch2Inverted: boolean;
  /** The delay that mode 2 uses, from 0 to 999 milliseconds. */
  delayMs: number;
}

/** Moves a servo. */
export interface SetServo extends OnBoard {
  /** PSC. */
  type: "set-servo";
  /** 11 to 14. */
  servo: number;
  /** 3 to 27, or with three digits 0 to 250. */
  position: number;
  /** The document has 2, which is the default. Mission Pinball Framework sends 3. */
  digits?: 2 | 3;
}

/** Switches a plain LED. */
export interface SetLed extends OnBoard {
  /** PLS. */
  type: "set-led";
  /** 1 to 40. */
  led: number;
  /** Whether it is lit. */
  on: boolean;
}

/** Switches all of a board's plain LEDs. */
export interface SetAllLeds extends OnBoard {
  /** PLO. */
  type: "set-all-leds";
  /** Whether they are lit. */
  on: boolean;
}

/** What names a chain of WS281x LEDs. The size of a command's colours chooses its opcode. */
export interface OnGroup extends OnBoard {
  /** 1 to 8. */
  group: number;
}

/** Lets an LED blink or fade between two colours. */
export interface AnimatePixel extends OnGroup {
  /** PLW or PWW. */
  type: "animate-pixel";
  /** 1 to 64. */
  led: number;
  /** What it does. `on` shows the first colour. */
  animation: "off" | "on" | "blink" | "fade";
  /** The first colour. */
  colour: Colour;
  /** The second colour. */
  secondColour: Colour;
  /** A multiple of 10, up to 40960. */
  timeMs: number;
}

/** Fades an LED to a colour. */
export interface SetPixel extends OnGroup {
  /** PLC or PWC. */
  type: "set-pixel";
  /** 1 to 64. */
  led: number;
  /** The colour. */
  colour: Colour;
  /** A multiple of 10, up to 40960. */
  fadeMs: number;
}

/** Fades LEDs in a row, each to a colour of its own. */
export interface SetPixels extends OnGroup {
  /** PLB or PWB. */
  type: "set-pixels";
  /** 1 to 64. */
  firstLed: number;
  /** A multiple of 10, up to 40960. */
  fadeMs: number;
  /** One or more, up to the group's last LED. */
  colours: Colour[];
}

/** Gives a whole group one colour. */
export interface FillPixels extends OnGroup {
  /** PLA or PWA. */
  type: "fill-pixels";
  /** The colour. */
  colour: Colour;
}

/** What a board runs on. */
export interface Versions {
  /** Such as "1.1". */
  firmware: string;
  /** Its revision. */
  hardware: number;
}

/** Describes the Nano. */
export interface Controller extends Versions {
  /** PCN. */
  type: "controller";
}

/** Describes a board. */
export interface Board extends OnBoard, Versions {
  /** PCB. */
  type: "board";
  /** An Extension has switches, coils and servos; a Lightshow has LEDs. */
  kind: "extension" | "lightshow";
  /** Whether an Extension has its 48 volts, if it says. */
  power48v?: boolean;
  /** A Lightshow's firmware, if it says. */
  leds?: "rgb" | "rgbw";
}

/** Says that an address is empty. In the document's dialect there is silence instead. */
export interface NoBoard extends OnBoard {
  /** PCB. */
  type: "no-board";
}

/** One board has been reset. Mission Pinball Framework expects a single one, with no fields. */
export interface ResetDone extends Partial<OnBoard> {
  /** PRS. */
  type: "reset-done";
  /** The kind of board. The Nano has no address. */
  kind?: "nano" | "extension" | "lightshow";
}

/** The state of an Extension's 35 switches. */
export interface Switches extends OnBoard {
  /** PSA. */
  type: "switches";
  /** The numbers of the closed ones. */
  active: number[];
}

/** A switch has opened or closed. */
export interface SwitchChange extends OnBoard {
  /** PSW. */
  type: "switch";
  /** 1 to 35. */
  switch: number;
  /** Whether it is closed. */
  active: boolean;
}

/** The watchdog has turned everything off, and has stopped. */
export interface WatchdogTimeout {
  /** PWT. */
  type: "watchdog-timeout";
}

/** A command has been refused. */
export interface Failure {
  /** PXX. */
  type: "failure";
  /** 1000 for an unknown opcode, 1001 for bad arguments. */
  code: number;
}

/** A command has been obeyed. */
export interface Ack {
  /** The command's own opcode, with no fields. */
  type: "ack";
  /** Such as "PCP". */
  opcode: string;
}

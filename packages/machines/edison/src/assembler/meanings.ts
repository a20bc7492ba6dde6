import type { MODULE_TYPES, ModuleType } from "../registers.js";
import { Action, Condition, type Form } from "../tokens.js";

const CONDITION_MASK = 7;
const CONDITIONS: Record<Condition, string> = {
  [Condition.Always]: "",
  [Condition.Equal]: " if E is set: a compare found both equal, or a result was 0",
  [Condition.NotEqual]: " if E is clear: a compare found a difference, or a result was not 0",
  [Condition.Greater]: " if the last compare's operand was greater than the accumulator",
  [Condition.GreaterOrEqual]: " if the last compare's operand was at least the accumulator",
  [Condition.Less]: " if the last compare's operand was less than the accumulator",
  [Condition.LessOrEqual]: " if the last compare's operand was at most the accumulator",
  [Condition.Counter]: " unless the counter, which it first lowers by 1, is 0",
};

/** What a token does. */
export function meaningOf({ action, size, opcode, mnemonic }: Form): string {
  const unit = size === 1 ? "byte" : "word";
  const condition = CONDITIONS[(opcode & CONDITION_MASK) as Condition];
  const move = `Copies a ${unit} from the first operand to the second.`;
  const shiftRight = "Shifts the accumulator right by so many bits.";
  const target = `the accumulator, or a ${unit} variable, which the accumulator then gets too`;
  const meanings: Record<Action, string> = {
    [Action.ClearBit]: "Clears a bit, from 0 to 7, of a register.",
    [Action.SetBit]: "Sets a bit, from 0 to 7, of a register.",
    [Action.Copy]: `Copies so many values to the ${unit} variables from one on.`,
    [Action.Store]: move,
    [Action.Move]: move,
    [Action.Mismatch]: move,
    [Action.MoveLow]: "Copies the low byte of a word variable to a register.",
    [Action.MoveTime]: "Stores the system time plus a delay, in ticks of 10 ms, in four bytes.",
    [Action.CompareTime]: "Compares the system time with a stored one. G means that it is later.",
    [Action.Convert]: `Widens a byte in the accumulator, or cuts a word to its ${
      mnemonic === "convm" ? "high" : "low"
    } byte.`,
    [Action.Not]: `Inverts every bit of ${target}.`,
    [Action.Increment]: `Adds 1 to ${target}.`,
    [Action.Decrement]: `Subtracts 1 from ${target}.`,
    [Action.Add]: `Adds a ${unit} to the accumulator.`,
    [Action.Subtract]: `Subtracts a ${unit} from the accumulator.`,
    [Action.Multiply]: `Multiplies the accumulator by a ${unit}.`,
    [Action.Divide]: `Divides the accumulator by a ${unit}, and rounds towards zero.`,
    [Action.Modulus]: `Sets the accumulator to its remainder by a ${unit}.`,
    [Action.Compare]: `Compares a ${unit} with the accumulator. G means that the operand is greater.`,
    [Action.ShiftLeft]: "Shifts the accumulator left by so many bits.",
    [Action.ShiftRight]: shiftRight,
    [Action.ShiftRightSigned]: shiftRight,
    [Action.Or]: `Sets the accumulator to its bitwise or with a ${unit}.`,
    [Action.And]: `Sets the accumulator to its bitwise and with a ${unit}.`,
    [Action.Xor]: `Sets the accumulator to its bitwise exclusive or with a ${unit}.`,
    [Action.Disable]: "Keeps event handlers from starting.",
    [Action.Enable]: "Lets event handlers start.",
    [Action.Branch]: `Jumps to a label${condition}.`,
    [Action.Call]: `Calls a subroutine${condition}.`,
    [Action.Return]: "Returns from a subroutine, and restores the accumulator, counter and flags.",
    [Action.Push]: mnemonic === "push" ? "Pushes the accumulator." : `Pushes a ${unit}.`,
    [Action.Pop]: `Pops a ${unit}.`,
    [Action.ReadStack]: `Copies a ${unit} of the stack to the accumulator. The top is cell 0.`,
    [Action.WriteStack]: `Copies the accumulator to a ${unit} of the stack. The top is cell 0.`,
    [Action.GrowStack]: "Adds so many cells to the stack.",
    [Action.ShrinkStack]: "Takes so many cells off the stack.",
    [Action.Output]: `Shows a ${unit} variable in the timeline.`,
    [Action.Raise]: "Stops the program with an error that has a number.",
    [Action.Stop]: "Ends the handler that is running, or else the program.",
  };
  return meanings[action];
}

const LIGHT = {
  output: "The LED, which is on unless this is 0.",
  lightlevel: "The light that the sensor sees, from 0 to 1023.",
};

const MOTOR = {
  status: "Bit 0 says that the motor is strained, and bit 1 that it has gone its distance.",
  control:
    "0x80 forward, 0x40 backward or 0xc0 brake, plus a speed up to 10, plus 0x20 to use the distance.",
  distance: "The distance that is left, in units of 1.25 mm, or 2.5 mm in the original generation.",
};

const cursor = (what: string): string => `The address of the ${what}.`;
const step = (name: string): string => `What is added to ${name} after each use.`;
const SPARE = "A word that a program may use as it likes.";

export const REGISTER_MEANINGS: {
  [Type in ModuleType]: Record<keyof (typeof MODULE_TYPES)[Type], string>;
} = {
  tracker: { ...LIGHT, status: "Bit 0 is set over a line, and bit 1 once that has changed." },
  led: { ...LIGHT, status: "The LED's status, in which the simulated robot sets no bit." },
  "motor-a": MOTOR,
  "motor-b": MOTOR,
  irrx: {
    status:
      "Bit 0: a character. 1: a remote code. 3, 4, 5, 6: an obstacle right, ahead, left, any.",
    action: "Bit 0 asks whether the code in check is learned, which bit 2 of the status answers.",
    check: "The remote code that the action asks about.",
    match: "The last remote code that has come.",
    char: "The last character that has come.",
  },
  beeper: {
    status: "Bit 0: a tune has ended. 1: a tone has. 2: a clap. 3: a tune had an error.",
    action: "Bit 0 plays a tune of codes, bit 1 a tone, bit 2 a beep and bit 3 a tune of text.",
    freq: "What 32 MHz, or 5.5296 MHz in the original generation, is divided by for a tone.",
    duration: "The length of a tone, in ticks of 10 ms.",
    tunecode: cursor("bytes of a tune of codes"),
    tunestring: cursor("bytes of a tune of text"),
    tempo: "The milliseconds of an eighth note.",
  },
  irtx: {
    action: "Bit 0 sends the character, and bit 1 turns on the beam that finds obstacles.",
    char: "The character to send.",
  },
  _index: {
    action: "Bits 0, 1 and 2 copy, write and read a word, and bits 4, 5 and 6 a byte.",
    "8b1cursor": cursor("byte to read, write or copy"),
    "8b1step": step("8b1cursor"),
    "8b1window": "The byte that has been read, or is to be written.",
    "8b2cursor": cursor("byte to copy to"),
    "8b2step": step("8b2cursor"),
    "16b1cursor": cursor("word to read, write or copy"),
    "16b1step": step("16b1cursor"),
    "16b1window": "The word that has been read, or is to be written.",
    "16b2cursor": cursor("word to copy to"),
    "16b2step": step("16b2cursor"),
    "16b1temp": SPARE,
    "16b2temp": SPARE,
  },
  _devices: {
    status: "Bit 0 says that the triangle key has been pressed, and bit 2 the round one.",
    random: "Reads as a random byte. Writing 0x10 puts one in drawn.",
    drawn: "The random byte that was last drawn.",
    button: "The last key: 1 for the triangle, and 4 for the round one.",
  },
  _timers: {
    status: "Bit 0 says that the one-shot timer has run out, and bit 1 that it is running.",
    action: "Bit 0 starts the one-shot timer, and bit 1 a pause.",
    pause: "The length of a pause, in ticks of 10 ms.",
    oneshot: "What is left of the one-shot timer, in ticks of 10 ms.",
    system: "The system time, in ticks of 10 ms. It has 32 bits.",
  },
  _cpu: {
    acc: "The accumulator, which holds a byte or a word.",
    flags: "From bit 7 down: S, E, G, L, H and I.",
    counter: "The byte that dbnz and dsnz count down.",
    pc: "The address of the next token.",
    sp: "The number of cells on the stack.",
  },
};

export const DEVICE_MEANINGS: Record<Exclude<ModuleType, `_${string}`>, string> = {
  tracker: "The LED and light sensor that face the ground. An Edison has it as module 0.",
  led: "An LED with a light sensor. An Edison has module 1 on the right, and 11 on the left.",
  "motor-a": "A motor. An Edison has the right one as module 3.",
  "motor-b": "A motor. An Edison has the left one as module 8.",
  irrx: "The infrared receiver. An Edison has it as module 5.",
  beeper: "The beeper, which also hears claps. An Edison has it as module 6.",
  irtx: "The infrared transmitter. An Edison has it as module 7.",
};

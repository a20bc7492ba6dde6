import type { Comparison } from "./model.js";

/** What an argument means. */
export type OperandKind =
  "data" | "immediate" | "jump" | "clump" | "syscall" | "inputProperty" | "outputProperty";

/** An operation of the instruction set, and the arguments that it takes. */
export interface Opcode {
  /** The operation's mnemonic. */
  name: string;
  /** The operation's number in an instruction. */
  code: number;
  /** The arguments that it always has. */
  operands: readonly OperandKind[];
  /** The group of arguments that may follow any number of times. */
  repeated: readonly OperandKind[];
  /** Whether it has a comparison code. */
  compares: boolean;
  /** Whether only the enhanced NBC/NXC firmware has it. */
  isEnhanced: boolean;
}

/** The argument that names no variable. */
export const NONE = 0xffff;

/** System calls after this one need the enhanced firmware. */
export const LAST_STANDARD_CALL = 0x2f;

/** The comparisons. A comparison's code in an instruction is its index here. */
export const COMPARISONS: readonly Comparison[] = ["lt", "gt", "le", "ge", "eq", "ne"];

/** The operations that have a short form, by its code. */
export const SHORT_OPS: readonly string[] = ["mov", "acquire", "release", "subcall"];

const KINDS: Record<string, OperandKind> = {
  d: "data",
  i: "immediate",
  j: "jump",
  c: "clump",
  s: "syscall",
  n: "inputProperty",
  o: "outputProperty",
};

/** A letter of {@link KINDS} for each operand, `?` before them to compare, `*` before a group. */
type Row = [first: number, names: string, operands: string];

const STANDARD: Row[] = [
  [0x00, "add sub", "ddd"],
  [0x02, "neg", "dd"],
  [0x03, "mul div mod and or xor", "ddd"],
  [0x09, "not", "dd"],
  [0x11, "cmp", "?ddd"],
  [0x12, "tst", "?dd"],
  [0x15, "index", "ddd"],
  [0x16, "replace", "dddd"],
  [0x17, "arrsize", "dd"],
  [0x18, "arrbuild", "d*d"],
  [0x19, "arrsubset", "dddd"],
  [0x1a, "arrinit", "ddd"],
  [0x1b, "mov", "dd"],
  [0x1c, "set", "di"],
  [0x1d, "flatten", "dd"],
  [0x1e, "unflatten", "dddd"],
  [0x1f, "numtostring", "dd"],
  [0x20, "stringtonum", "ddddd"],
  [0x21, "strcat", "d*d"],
  [0x22, "strsubset", "dddd"],
  [0x23, "strtobytearr bytearrtostr", "dd"],
  [0x25, "jmp", "j"],
  [0x26, "brcmp", "?jdd"],
  [0x27, "brtst", "?jd"],
  [0x28, "syscall", "sd"],
  [0x29, "stop", "d"],
  [0x2a, "finclump", "ii"],
  [0x2b, "finclumpimmed", "c"],
  [0x2c, "acquire release", "d"],
  [0x2e, "subcall", "cd"],
  [0x2f, "subret", "d"],
  [0x30, "setin", "ddn"],
  [0x31, "setout", "d*od"],
  [0x32, "getin", "ddn"],
  [0x33, "getout", "ddo"],
  [0x34, "wait", "dd"],
  [0x35, "gettick", "d"],
  [0x36, "sqrt abs", "dd"],
];

const ENHANCED: Row[] = [
  [0x0a, "cmnt", "dd"],
  [0x0b, "lsl lsr asl asr rotl rotr", "ddd"],
  [0x64, "waiti", "i"],
  [0x65, "waitv", "d"],
  [0x66, "sign", "dd"],
  [0x67, "stopclump startclump", "c"],
  [0x69, "priority", "ci"],
  [0x6a, "fmtnum", "ddd"],
  [0x6b, "arrop", "idddd"],
  [0x6c, "acos asin atan ceil exp floor tan tanh cos cosh log log10 sin sinh trunc frac", "dd"],
  [0x7c, "atan2 pow", "ddd"],
  [0x7e, "muldiv", "dddd"],
  [0x7f, "acosd asind atand tand tanhd cosd coshd sind sinhd", "dd"],
  [0x88, "atan2d", "ddd"],
  [0x89, "addrof", "ddi"],
  [0x90, "finclumpvar", "d"],
  [0x91, "subcallvar", "dd"],
  [0x92, "stopclumpvar startclumpvar jmpabsvar", "d"],
  [0x95, "brcmpabsvar", "?ddd"],
  [0x96, "brtstabsvar", "?dd"],
];

function expand(rows: Row[], isEnhanced: boolean): [string, Opcode][] {
  return rows.flatMap(([first, names, shape]) => {
    const [operands, repeated = []] = shape
      .replace("?", "")
      .split("*")
      .map((letters) => Array.from(letters, (letter) => KINDS[letter]));
    const compares = shape.startsWith("?");
    return names.split(" ").map((name, index): [string, Opcode] => {
      return [name, { name, code: first + index, operands, repeated, compares, isEnhanced }];
    });
  });
}

/** Every operation, by its mnemonic. */
export const OPCODES: ReadonlyMap<string, Opcode> = /* @__PURE__ */ (() =>
  new Map([...expand(STANDARD, false), ...expand(ENHANCED, true)]))();

/** What the argument at a position means. */
export function operandKind({ operands, repeated }: Opcode, index: number): OperandKind {
  return operands.at(index) ?? repeated.at((index - operands.length) % repeated.length) ?? "data";
}

/** Whether an operation can have so many arguments. */
export function takesCount({ operands, repeated }: Opcode, count: number): boolean {
  const extra = count - operands.length;
  return extra === 0 || (extra > 0 && extra % repeated.length === 0);
}

function numbered(...runs: [first: number, names: string][]): ReadonlyMap<number, string> {
  return new Map(
    runs.flatMap(([first, names]) => names.split(/\s+/).map((name, at) => [first + at, name])),
  );
}

/** The names of the system calls and of the ports' properties, by their numbers. */
export const OPERAND_NAMES: Partial<Record<OperandKind, ReadonlyMap<number, string>>> =
  /* @__PURE__ */ (() => ({
    syscall: numbered(
      [
        0,
        `FileOpenRead FileOpenWrite FileOpenAppend FileRead FileWrite FileClose FileResolveHandle
        FileRename FileDelete SoundPlayFile SoundPlayTone SoundGetState SoundSetState DrawText
        DrawPoint DrawLine DrawCircle DrawRect DrawPicture SetScreenMode ReadButton CommLSWrite
        CommLSRead CommLSCheckStatus RandomNumber GetStartTick MessageWrite MessageRead
        CommBTCheckStatus CommBTWrite CommBTRead KeepAlive IOMapRead IOMapWrite ColorSensorRead
        BTPower BTConnection CommHSWrite CommHSRead CommHSCheckStatus ReadSemData WriteSemData
        ComputeCalibValue UpdateCalibCache DatalogWrite DatalogGetTimes SetSleepTimeout ListFiles`,
      ],
      [
        77,
        `InputPinFunction IOMapReadByID IOMapWriteByID DisplayExecuteFunction CommExecuteFunction
        LoaderExecuteFunction FileFindFirst FileFindNext FileOpenWriteLinear FileOpenWriteNonLinear
        FileOpenReadLinear CommHSControl CommLSWriteEx FileSeek FileResize DrawPictureArray
        DrawPolygon DrawEllipse DrawFont MemoryManager ReadLastResponse FileTell RandomEx`,
      ],
    ),
    inputProperty: numbered([0, "Type Mode Raw Normalized Scaled InvalidData"]),
    outputProperty: numbered([
      0,
      `Flags Mode Speed ActualSpeed TachCount TachLimit RunState TurnRatio RegMode Overload
      RegP RegI RegD BlockTachCount RotationCount Options MaxSpeed MaxAcceleration`,
    ]),
  }))();

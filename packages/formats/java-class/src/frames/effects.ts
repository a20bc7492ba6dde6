import { BY_NAME, SWITCH_ALIGNMENT, type Opcode, type OpName } from "../code/opcodes.js";
import { createNameTable } from "../name-table.js";
import { sizeOf, Type } from "./types.js";

/** The kinds of thing that an instruction does to types. */
export enum Action {
  /** Pops and pushes fixed types. */
  Plain,
  /** Pushes a fixed type of one slot. */
  Push,
  Load,
  LoadReference,
  Store,
  StoreReference,
  Increment,
  Constant,
  LoadElement,
  StoreElement,
  ArrayLength,
  /** Pops references, which need not be initialized. */
  PopReferences,
  Shuffle,
  /** The commonest shuffle, `dup`. */
  Duplicate,
  GetStatic,
  PutStatic,
  GetField,
  PutField,
  /** Calls a method that has a receiver. */
  Invoke,
  InvokeSpecial,
  InvokeStatic,
  New,
  NewArray,
  Cast,
  Return,
  Subroutine,
}

/** Where an instruction may go next. */
export enum Exit {
  Next,
  /** To its target or to the next instruction. */
  Branch,
  /** To a subroutine, which may return to the next instruction. */
  Call,
  // Those that follow never go on to the next instruction.
  Jump,
  Switch,
  None,
}

/** What one opcode does. */
export interface Effect {
  op: OpName;
  action: Action;
  exit: Exit;
  /** The types that it pops, the deepest first, apart from those that its constant gives. */
  pops: Type[];
  /** The same for what it pushes. For a shuffle, these are positions in what it has popped. */
  pushes: Type[];
  /** The slots that those take. */
  popped: number;
  pushed: number;
  /** The slots of the local that it names. 0 if it names none. */
  localSize: number;
  /** The local that its mnemonic names, or -1. */
  local: number;
  /** A bit for each slot of that local. */
  localBits: number;
  /** Whether it names a local by an operand. */
  hasLocalOperand: boolean;
  /** Whether it names other instructions. */
  hasTargets: boolean;
  /** Whether it can change the type of a local. */
  changesLocals: boolean;
  /** The most bytes that it can take, apart from the table of a switch. */
  mostBytes: number;
  /** The descriptors of the arrays of primitives that it takes. */
  arrays: string[];
}

const LETTERS: Record<string, Type> = {
  I: Type.Int,
  F: Type.Float,
  J: Type.Long,
  D: Type.Double,
  A: Type.Object,
  N: Type.Null,
  T: Type.Throwable,
};

/** Mnemonics by what they pop and push. `load_*` stands for `load` and `load_0` to `load_3`. */
// prettier-ignore
const TABLE: [Action, Record<string, string>][] = [
  [Action.Plain, {
    ">": "nop goto goto_w",
    ">J": "lconst_0 lconst_1",
    ">D": "dconst_0 dconst_1",
    "II>I": "iadd isub imul idiv irem ishl ishr iushr iand ior ixor",
    "JJ>J": "ladd lsub lmul ldiv lrem land lor lxor",
    "JI>J": "lshl lshr lushr",
    "FF>F": "fadd fsub fmul fdiv frem",
    "DD>D": "dadd dsub dmul ddiv drem",
    "I>I": "ineg i2b i2c i2s", "I>J": "i2l", "I>F": "i2f", "I>D": "i2d",
    "J>I": "l2i", "J>J": "lneg", "J>F": "l2f", "J>D": "l2d",
    "F>I": "f2i", "F>J": "f2l", "F>F": "fneg", "F>D": "f2d",
    "D>I": "d2i", "D>J": "d2l", "D>F": "d2f", "D>D": "dneg",
    "JJ>I": "lcmp", "FF>I": "fcmpl fcmpg", "DD>I": "dcmpl dcmpg",
    "I>": "ifeq ifne iflt ifge ifgt ifle tableswitch lookupswitch",
    "II>": "if_icmpeq if_icmpne if_icmplt if_icmpge if_icmpgt if_icmple",
    "A>I": "instanceof",
    "T>": "athrow",
  }],
  [Action.Push, {
    ">N": "aconst_null",
    ">I": "iconst_m1 iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 bipush sipush",
    ">F": "fconst_0 fconst_1 fconst_2",
  }],
  [Action.Load, { ">I": "iload_*", ">J": "lload_*", ">F": "fload_*", ">D": "dload_*" }],
  [Action.LoadReference, { ">A": "aload_*" }],
  [Action.Store, { "I>": "istore_*", "J>": "lstore_*", "F>": "fstore_*", "D>": "dstore_*" }],
  [Action.StoreReference, { "A>": "astore_*" }],
  [Action.Increment, { ">": "iinc" }],
  [Action.Constant, { ">A": "ldc ldc_w", ">J": "ldc2_w" }],
  [Action.LoadElement, {
    "AI>I": "iaload baload caload saload",
    "AI>J": "laload", "AI>F": "faload", "AI>D": "daload", "AI>A": "aaload",
  }],
  [Action.StoreElement, {
    "AII>": "iastore bastore castore sastore",
    "AIJ>": "lastore", "AIF>": "fastore", "AID>": "dastore", "AIA>": "aastore",
  }],
  [Action.ArrayLength, { "A>I": "arraylength" }],
  [Action.PopReferences, {
    "A>": "ifnull ifnonnull monitorenter monitorexit", "AA>": "if_acmpeq if_acmpne",
  }],
  [Action.Shuffle, {
    "0>": "pop", "01>": "pop2", "01>10": "swap",
    "01>101": "dup_x1", "012>2012": "dup_x2",
    "01>0101": "dup2", "012>12012": "dup2_x1", "0123>230123": "dup2_x2",
  }],
  [Action.Duplicate, { "0>00": "dup" }],
  [Action.GetStatic, { ">": "getstatic" }],
  [Action.PutStatic, { ">": "putstatic" }],
  [Action.GetField, { "A>": "getfield" }],
  [Action.PutField, { "A>": "putfield" }],
  [Action.Invoke, { "A>": "invokevirtual invokeinterface" }],
  [Action.InvokeSpecial, { "A>": "invokespecial" }],
  [Action.InvokeStatic, { ">": "invokestatic invokedynamic" }],
  [Action.New, { ">A": "new" }],
  [Action.NewArray, { "I>A": "newarray anewarray", ">A": "multianewarray" }],
  [Action.Cast, { "A>A": "checkcast" }],
  [Action.Return, {
    ">": "return", "I>": "ireturn", "J>": "lreturn", "F>": "freturn", "D>": "dreturn",
    "A>": "areturn",
  }],
  [Action.Subroutine, { ">A": "jsr jsr_w", ">": "ret" }],
];

/** The arrays that an instruction takes, by the first letter of its mnemonic. */
// prettier-ignore
const ARRAYS: Partial<Record<string, string[]>> = {
  i: ["[I"], l: ["[J"], f: ["[F"], d: ["[D"], b: ["[B", "[Z"], c: ["[C"], s: ["[S"],
};

/** By mnemonic. An object with no prototype is quicker to search than a `Map`. */
export const EFFECTS = /* @__PURE__ */ listEffects();

function listEffects(): Readonly<Record<string, Effect | undefined>> {
  const effects = createNameTable<Effect>();
  const expand = (name: string): string[] =>
    name.endsWith("_*")
      ? ["", "_0", "_1", "_2", "_3"].map((end) => name.slice(0, -2) + end)
      : [name];
  for (const [action, groups] of TABLE) {
    for (const [change, names] of Object.entries(groups)) {
      for (const name of names.split(" ").flatMap(expand)) {
        effects[name] = describeEffect(BY_NAME.get(name) as Opcode, action, change);
      }
    }
  }
  return effects;
}

function describeEffect(opcode: Opcode, action: Action, change: string): Effect {
  const { op } = opcode;
  const isShuffle = action === Action.Shuffle || action === Action.Duplicate;
  const [pops, pushes] = change
    .split(">")
    .map((side) => Array.from(side, (letter) => (isShuffle ? Number(letter) : LETTERS[letter])));
  const slotsOf = (types: Type[]): number =>
    isShuffle ? types.length : types.reduce((sum: number, type) => sum + sizeOf(type), 0);
  const [popped, pushed] = [slotsOf(pops), slotsOf(pushes)];
  const namesLocal = (action >= Action.Load && action <= Action.Increment) || op === "ret";
  const localSize = namesLocal ? Math.max(popped, pushed, 1) : 0;
  const local = namesLocal && op.includes("_") ? Number(op.at(-1)) : -1;
  const exit = exitOf(op);
  return {
    op,
    action,
    exit,
    pops,
    pushes,
    popped,
    pushed,
    localSize,
    local,
    localBits: local < 0 ? 0 : ((1 << localSize) - 1) << local,
    hasLocalOperand: namesLocal && local < 0,
    hasTargets: exit !== Exit.Next && exit !== Exit.None,
    changesLocals: [Action.Store, Action.StoreReference, Action.InvokeSpecial].includes(action),
    mostBytes: mostBytesOf(opcode),
    arrays: ARRAYS[op[0]] ?? [],
  };
}

function mostBytesOf({ form, size }: Opcode): number {
  if (form === "local" || form === "increment") return 2 * size;
  if (form === "table" || form === "lookup") return size + SWITCH_ALIGNMENT - 1;
  return form === "nearConstant" ? size + 1 : size;
}

function exitOf(op: OpName): Exit {
  if (op.startsWith("if")) return Exit.Branch;
  if (op.startsWith("jsr")) return Exit.Call;
  if (op.startsWith("goto")) return Exit.Jump;
  if (op.endsWith("switch")) return Exit.Switch;
  return op.endsWith("return") || op === "athrow" || op === "ret" ? Exit.None : Exit.Next;
}

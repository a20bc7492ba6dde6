import * as java from "@vm/java-class";
import type { Body, Instruction, MemberReference } from "../model/index.js";
import { BY_NAME } from "../opcodes.js";
import { FILLING_CELLS, fillArray } from "./arrays.js";
import { loadedBy, loadInstruction } from "./constants.js";

const MAX_BRANCH = 0x7fff;
const MAX_STACK = 0xffff;
const OPPOSITES = [
  ["ifeq", "ifne"],
  ["iflt", "ifge"],
  ["ifgt", "ifle"],
  ["if_icmpeq", "if_icmpne"],
  ["if_icmplt", "if_icmpge"],
  ["if_icmpgt", "if_icmple"],
  ["if_acmpeq", "if_acmpne"],
  ["ifnull", "ifnonnull"],
] as const;

type Locate = (pc: number) => number;

/** Translates a method's body to the Code attribute of a class file. */
export function raiseBody(body: Body, refuse: (reason: string) => never): java.Code {
  // Labels count from 1, so the class encoder cannot take them for offsets that still hold.
  const labels = new Map(body.code.map(({ pc }, index) => [pc, index + 1]));
  const highest = body.code.reduce((most, { pc }) => Math.max(most, pc ?? most), -Infinity);
  const locate: Locate = (pc) => labels.get(pc) ?? refuse(`no instruction has pc ${pc}`);

  const groups = body.code.map((instruction) => raise(instruction, locate, refuse));
  widenBranches(groups);
  groups.forEach((group, index) => (group[0].pc = index + 1));
  const fills = body.code.some(({ op }) => op === "newconstarray");
  return {
    maxStack: Math.min(body.maxStack + (fills ? FILLING_CELLS : 0), MAX_STACK),
    maxLocals: body.maxLocals,
    code: groups.flat(),
    exceptionTable: body.exceptionTable.map(({ start, end, handler, catchType }) => ({
      start: locate(start),
      end: end > highest ? groups.length + 1 : locate(end),
      handler: locate(handler),
      catchType,
    })),
    attributes: [],
  };
}

function raise(
  instruction: Instruction,
  locate: Locate,
  refuse: (reason: string) => never,
): java.Instruction[] {
  const loaded = loadedBy(instruction);
  if (loaded) return [loadInstruction(loaded)];
  switch (instruction.op) {
    case "breakpoint":
      return refuse("a class file cannot hold a breakpoint instruction");
    case "newconstarray":
      return fillArray(instruction);
    case "tableswitch":
    case "stableswitch": {
      const { low } = instruction;
      const targets = instruction.targets.map(locate);
      return [{ op: "tableswitch", low, targets, default: locate(instruction.default) }];
    }
    case "lookupswitch":
    case "slookupswitch": {
      // The JVM wants rising keys, of which JEFF says nothing.
      const cases = instruction.cases
        .map(({ key, target }) => ({ key, target: locate(target) }))
        .sort((a, b) => a.key - b.key);
      return [{ op: "lookupswitch", cases, default: locate(instruction.default) }];
    }
    case "newarray":
      return [raiseNewArray(instruction.type.slice(1))];
    case "checkcast":
    case "instanceof":
      return [{ op: instruction.op, class: classNameOf(instruction.type) }];
    case "multianewarray":
      return [{ op: instruction.op, class: instruction.type, dimensions: instruction.dimensions }];
  }
  if ("member" in instruction) return [raiseAccess(instruction.op, instruction.member)];
  if ("target" in instruction) return [{ op: instruction.op, target: locate(instruction.target) }];
  const { op } = instruction;
  const wide = op.endsWith("_w") && { op: op.slice(0, -"_w".length), wide: true };
  return [{ ...instruction, ...wide } as java.Instruction];
}

function raiseNewArray(element: string): java.Instruction {
  const { kind } = java.parseFieldDescriptor(element);
  if (kind === "class" || kind === "array") return { op: "anewarray", class: classNameOf(element) };
  return { op: "newarray", type: kind };
}

function raiseAccess(op: string, { owner, name, descriptor }: MemberReference): java.Instruction {
  const methodKind = op === "invokeinterface" ? "InterfaceMethodref" : "Methodref";
  const kind = BY_NAME.get(op)?.form === "field" ? "Fieldref" : methodKind;
  return { op, constant: { kind, owner, name, descriptor } } as java.Instruction;
}

function classNameOf(descriptor: string): string {
  return descriptor.startsWith("L") ? descriptor.slice(1, -1) : descriptor;
}

/** A JEFF jump reaches all of its method, but a class file's may need `goto_w` or `jsr_w`. */
function widenBranches(groups: java.Instruction[][]): void {
  const offsets = [0];
  for (const group of groups) {
    offsets.push(group.reduce((sum, item) => sum + largestSize(item), offsets[offsets.length - 1]));
  }
  groups.forEach(([first], index) => {
    if (!("target" in first)) return;
    const { op, target } = first;
    if (Math.abs(offsets[target - 1] - offsets[index]) <= MAX_BRANCH) return;
    const far = { op: op === "jsr" ? "jsr_w" : "goto_w", target } as const;
    const opposite = OPPOSITES.find((pair) => pair.some((it) => it === op))?.find(
      (it) => it !== op,
    );
    groups[index] = opposite ? [{ op: opposite, target: index + 2 }, far] : [far];
  });
}

/** The most bytes that an instruction can take, whatever its place and the constant pool. */
function largestSize(instruction: java.Instruction): number {
  if (instruction.op === "tableswitch") return 16 + 4 * instruction.targets.length;
  if (instruction.op === "lookupswitch") return 12 + 8 * instruction.cases.length;
  if (instruction.op in java.OPCODES.none) return 1;
  if ("target" in instruction) return 8;
  if ("local" in instruction) return 6;
  return instruction.op === "invokeinterface" || instruction.op === "multianewarray" ? 5 : 3;
}

import * as java from "@vm/java-class";
import { ClassError } from "../errors.js";
import { MAX_DIMENSIONS } from "../limits.js";
import type { Instruction, MemberReference, SymbolicName } from "../model/index.js";
import { OBJECT } from "../names.js";
import type { OpName } from "../opcodes.js";
import { matchFilledArray } from "./arrays.js";
import { fitsSigned, isLoadable, lowerConstant } from "./constants.js";
import type { Program } from "./program.js";

/** Java 11, from which the classes of a nest may use each other's private members. */
const FIRST_NEST_VERSION = 55;
const CLASS = "java/lang/Class";

/** Translates the instructions of one method of a class file to those of JEFF. */
export class Lowering {
  #pc: number | undefined;

  constructor(
    readonly program: Program,
    readonly file: java.ClassFile,
    readonly method: SymbolicName,
  ) {}

  lowerAll(code: java.Instruction[], handlers: java.ExceptionHandler[]): Instruction[] {
    const named = new Set<number | undefined>([
      ...code.flatMap(targetsOf),
      ...handlers.flatMap(({ start, end, handler }) => [start, end, handler]),
    ]);
    const lowered: Instruction[] = [];
    for (let index = 0; index < code.length; index++) {
      const first = lowered.length;
      this.#pc = code[index].pc;
      const filled = matchFilledArray(code, index);
      if (filled && !code.slice(index + 1, index + filled.length).some(({ pc }) => named.has(pc))) {
        lowered.push({ op: "newconstarray", ...filled.array });
        index += filled.length - 1;
      } else {
        lowered.push(...this.#lower(code[index]));
      }
      if (this.#pc !== undefined) lowered[first] = { pc: this.#pc, ...lowered[first] };
    }
    return lowered;
  }

  #refuse(reason: string): never {
    const place = this.#pc === undefined ? "" : `at pc ${this.#pc}, `;
    throw new ClassError(this.file.name, this.method, place + reason);
  }

  #lower(instruction: java.Instruction): Instruction[] {
    switch (instruction.op) {
      case "invokedynamic":
        return this.#refuse(
          `JEFF has no invokedynamic, which ${java.formatConstant(instruction.constant)} needs`,
        );
      case "ldc":
      case "ldc_w":
      case "ldc2_w":
        return this.#lowerConstant(instruction.constant);
      case "goto_w":
      case "jsr_w":
        return [{ op: instruction.op === "goto_w" ? "goto" : "jsr", target: instruction.target }];
      case "tableswitch": {
        const { low, targets } = instruction;
        const isShort = fitsSigned(low, 16) && fitsSigned(low + targets.length - 1, 16);
        const op = isShort ? "stableswitch" : "tableswitch";
        return [{ op, low, targets: [...targets], default: instruction.default }];
      }
      case "lookupswitch": {
        const cases = instruction.cases.map((item) => ({ ...item }));
        const op = cases.every(({ key }) => fitsSigned(key, 16)) ? "slookupswitch" : "lookupswitch";
        return [{ op, cases, default: instruction.default }];
      }
      case "iinc": {
        const { local, increment } = instruction;
        const isWide = instruction.wide || local > 0xff || !fitsSigned(increment, 8);
        return [{ op: isWide ? "iinc_w" : "iinc", local, increment }];
      }
      case "newarray":
        return [{ op: "newarray", type: `[${java.formatDescriptor({ kind: instruction.type })}` }];
      case "anewarray":
        return [{ op: "newarray", type: this.program.arrayOf(instruction.class) }];
      case "checkcast":
      case "instanceof":
        return [{ op: instruction.op, type: this.program.typeOf(instruction.class) }];
      case "multianewarray":
        return [
          { op: instruction.op, dimensions: instruction.dimensions, type: instruction.class },
        ];
    }
    if ("constant" in instruction) return [this.#lowerAccess(instruction.op, instruction.constant)];
    if (!("local" in instruction)) return [{ ...instruction }];
    const { op, local, wide } = instruction;
    return [{ op: wide || local > 0xff ? `${op}_w` : op, local }];
  }

  #lowerConstant(constant: java.Constant): Instruction[] {
    if (constant.kind === "String" && this.program.hasLoneSurrogate(constant.value)) {
      this.#refuse("a string has half of a surrogate pair, which JEFF's UTF-8 cannot hold");
    }
    if (isLoadable(constant)) return [lowerConstant(constant)];
    if (constant.kind !== "Class") this.#refuse(`JEFF has no ldc of a ${constant.kind} constant`);
    return this.#lowerClassLiteral(constant.name);
  }

  /**
   * Making an empty array resolves the class as `ldc` does: with the same checks of access and the
   * same errors, and without initializing it. No step needs more than one cell of the stack.
   */
  #lowerClassLiteral(className: string): Instruction[] {
    if (className.startsWith("[".repeat(MAX_DIMENSIONS))) {
      this.#refuse(`JEFF has no ldc of an array class of ${MAX_DIMENSIONS} dimensions`);
    }
    const call = (owner: string, name: string): Instruction => ({
      op: "invokevirtual",
      member: { owner, name, descriptor: `()L${CLASS};` },
    });
    return [
      { op: "iconst_0" },
      { op: "newarray", type: this.program.arrayOf(className) },
      call(OBJECT, "getClass"),
      call(CLASS, "getComponentType"),
    ];
  }

  #lowerAccess(op: OpName<"field" | "method">, constant: java.MemberConstant): Instruction {
    const { kind, owner, name, descriptor } = constant;
    if (kind === "InterfaceMethodref" && op !== "invokeinterface") {
      this.#refuse(`JEFF has no ${op} of an interface's method, ${java.formatConstant(constant)}`);
    }
    // An array has no class index, and only the methods of Object.
    const member: MemberReference = {
      owner: owner.startsWith("[") ? OBJECT : owner,
      name,
      descriptor,
    };
    if (this.file.majorVersion < FIRST_NEST_VERSION) return { op, member };

    const target = owner === this.file.name ? this.file : this.program.classes.get(owner);
    if (!target && isInNestOf(this.file, owner)) {
      this.#refuse(`${java.formatConstant(constant)} may be private; convert its class too`);
    }
    const members = target?.[kind === "Fieldref" ? "fields" : "methods"];
    if (!members || !this.program.isPrivate(members, member)) return { op, member };
    if (target !== this.file) {
      this.#refuse(`JEFF has no nests, and ${java.formatConstant(constant)} is private`);
    }
    return { op: op === "invokevirtual" ? "invokespecial" : op, member };
  }
}

function targetsOf(instruction: java.Instruction): number[] {
  if (instruction.op === "tableswitch") return [instruction.default, ...instruction.targets];
  if (instruction.op !== "lookupswitch") return "target" in instruction ? [instruction.target] : [];
  return [instruction.default, ...instruction.cases.map(({ target }) => target)];
}

/** Only the host lists the nest, so a member's siblings are told by their names. */
function isInNestOf(file: java.ClassFile, name: string): boolean {
  const host = java.findAttribute(file, "NestHost")?.class;
  if (host !== undefined) return name === host || name.startsWith(`${host}$`);
  return java.findAttribute(file, "NestMembers")?.classes.includes(name) ?? false;
}

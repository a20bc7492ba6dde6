import type { Diagnostics } from "@vm/asm";
import { DecodeError, EncodeError } from "@vm/binary";
import { encodeAsStated } from "../encode.js";
import { formatName, formatNameAndType } from "../format.js";
import { computeClass } from "../frames/compute.js";
import { verify } from "../frames/verify.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import type { AttributeOf, ClassFile, Instruction } from "../model/index.js";
import { findAttribute } from "../queries.js";
import { checksumOf } from "./checksum.js";
import { faultInConstant } from "./linking.js";
import type { StatedClass } from "./read-class.js";
import type { StatedCode } from "./read-code.js";

type Code = AttributeOf<"Code">;

const BRANCH_REACH = 0x7fff;
const INSTRUCTION = /^(?:, at pc \d+ \(.*?\))?: /;

/** Gives the code of a class's methods its limits and frames. */
export class Completer {
  constructor(
    readonly stated: StatedClass,
    readonly diagnostics: Diagnostics,
    readonly hierarchy: Hierarchy | undefined,
  ) {}

  /** Changes the code in place. What its source states is kept only if that can be trusted. */
  complete(source: StatedCode): void {
    const { method, code, stated, strays } = source;
    code.maxStack = stated.stack ?? 0;
    code.maxLocals = stated.locals ?? 0;
    const hasChecksum = stated.checksum !== undefined;
    if (stated.isUnchecked) return;
    if (hasChecksum && stated.checksum === checksumOf(this.stated.file, method, code)) return;

    for (const stray of strays) this.diagnostics.error(stray, "no instruction follows this label");
    if (strays.length > 0) return;
    // Errors name their places in this class of one method.
    const alone = { ...this.stated.file, methods: [{ ...method, attributes: [code] }] };
    // The pool only tells how far a branch must reach, and a look at it for each method is slow.
    if ((code.decodedLength ?? 0) <= BRANCH_REACH) alone.constantPool = [];
    try {
      if (hasChecksum) this.#renew(source, alone);
      else this.#fillIn(source, alone);
    } catch (error) {
      if (error instanceof EncodeError) this.#report(alone, error);
      else if (error instanceof DecodeError) this.diagnostics.error(source.range, error.reason);
      else throw error;
    }
  }

  /** For exact text that has been edited. */
  #renew({ code, range }: StatedCode, alone: ClassFile): void {
    const message = "this method was edited, so its limits and frames are computed anew";
    this.diagnostics.warning(range, message);
    code.attributes = code.attributes.filter((attribute) => {
      const place = this.stated.places.of(attribute);
      if (attribute.kind === "StackMap") {
        this.diagnostics.warning(place, "the frames of Java ME are not computed, and are dropped");
      } else if (attribute.kind === "raw" && attribute.name !== "StackMapTable") {
        this.diagnostics.warning(place, "any offsets in this attribute do not follow the edit");
      }
      return attribute.kind !== "StackMap";
    });
    this.#compute(code, alone, "frames");
    this.#check(code, alone);
  }

  /** For code that was written by hand. */
  #fillIn({ code, stated }: StatedCode, alone: ClassFile): void {
    for (const entry of code.exceptionTable.filter(({ start, end }) => start === end)) {
      this.diagnostics.error(this.stated.places.of(entry), "the range has no instruction");
    }
    this.#compute(code, alone, findAttribute(code, "StackMapTable") ? "limits" : "frames");
    code.maxStack = stated.stack ?? code.maxStack;
    code.maxLocals = stated.locals ?? code.maxLocals;
    this.#check(code, alone);
  }

  #compute(code: Code, alone: ClassFile, goal: "frames" | "limits"): void {
    const { places } = this.stated;
    const [method] = computeClass(alone, goal, this.hierarchy, encodeAsStated).methods;
    const written = new Map((code.code as Instruction[]).map((each) => [each.pc, each]));
    Object.assign(code, method.attributes[0]);

    let wasDead = false;
    for (const instruction of code.code as Instruction[]) {
      const original = written.get(instruction.pc);
      const place = original && places.of(original);
      if (place) places.note(instruction, place);
      const isDead = instruction !== original && ["nop", "athrow"].includes(instruction.op);
      if (isDead && !wasDead) {
        this.diagnostics.warning(place, "nothing reaches this code, so it becomes nop and athrow");
      }
      wasDead = isDead;
    }
  }

  #check(code: Code, alone: ClassFile): void {
    const { hierarchy } = this;
    for (const instruction of code.code as Instruction[]) {
      const fault = faultInConstant(instruction, alone, hierarchy);
      if (fault) this.diagnostics.error(this.stated.places.of(instruction), fault);
    }
    for (const problem of verify(alone, { hierarchy })) this.#report(alone, problem);
  }

  #report(alone: ClassFile, { path, reason }: { path: string; reason: string }): void {
    // A reason starts with the method and the instruction, which its place in the source shows.
    const method = `${formatName(alone.name)}.${formatNameAndType(alone.methods[0])}`;
    const rest = reason.startsWith(method) ? reason.slice(method.length) : reason;
    this.diagnostics.error(this.stated.places.along(alone, path), rest.replace(INSTRUCTION, ""));
  }
}

import { isModel, type BytesLike, type MappableOptions } from "@vm/binary";
import { readInstructions } from "../code/read.js";
import { decode } from "../decode.js";
import { encodeAsStated } from "../encode.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import type { ClassFile, Code, MemberOutline } from "../model/index.js";
import { findAttribute } from "../queries.js";
import { FIRST_MAJOR_NEEDING_FRAMES, FIRST_MAJOR_WITH_FRAMES } from "../version.js";
import { Check } from "./check.js";
import { DepthMeter } from "./depth.js";
import { Fault, refuse } from "./fault.js";
import { Flow } from "./flow.js";
import { Inference } from "./infer.js";
import { entryFrame, subjectOf, type Frame, type Subject } from "./interpreter.js";
import { slotsOfVariables } from "./locals.js";
import { hasEditedText, hasRawFrames, isRaw, readBack } from "./opaque.js";
import { expandFrames } from "./stated.js";
import { Lattice } from "./lattice.js";
import { withWorkspace, type Workspace } from "./workspace.js";

/** The options of {@link verify}. */
export interface VerifyOptions extends MappableOptions {
  /** The classes that the code uses. One that is not there passes for any type. Default: none. */
  hierarchy?: Hierarchy;
}

/** Why the JVM would refuse a method. {@link verify} returns these. */
export interface CodeProblem {
  /** The method. */
  method: MemberOutline;
  /** Its place in the model, such as `methods[3].attributes[0].code[12]`. */
  path: string;
  /** The method, the instruction, and what was expected and found there. */
  reason: string;
}

/** Holds each method's code to its stated limits and frames, and gives its first problem, if any. */
export function verify(source: ClassFile | BytesLike, options?: VerifyOptions): CodeProblem[] {
  let file = isModel(source, "methods") ? source : decode(source, { instructions: true });
  if (file === source && hasEditedText(file)) file = readBack(encodeAsStated(file));
  const types = new Lattice(file, options?.hierarchy);
  return withWorkspace((workspace) => findProblems(file, types, workspace));
}

function findProblems(file: ClassFile, types: Lattice, workspace: Workspace): CodeProblem[] {
  const problems: CodeProblem[] = [];
  file.methods.forEach((method, index) => {
    const position = method.attributes.findIndex((it) => it.kind === "Code" || isRaw(it, "Code"));
    if (position < 0) return;
    const code = method.attributes[position];
    const instructions = code.kind === "Code" ? readInstructions(file, code) : [];
    try {
      if (code.kind !== "Code") refuse("code that is raw cannot be verified");
      const flow = new Flow(instructions, code.exceptionTable, workspace);
      checkCode(subjectOf(file, method, types, flow), code);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const path = ["methods", index, "attributes", position];
      problems.push({ method, ...error.explain(file.name, method, instructions, path) });
    }
  });
  return problems;
}

function checkCode(subject: Subject, code: Code): void {
  const { flow } = subject;
  const entry = entryFrame(subject);
  const empty = flow.handlers.findIndex(({ start, end }) => start === end);
  if (empty >= 0) refuse("a handler's range is empty", "exceptionTable", empty);
  checkLimit(code, "maxLocals", entry.locals.length, "the parameters need");
  checkLimit(code, "maxLocals", flow.maxLocals, "the code needs");
  checkLimit(code, "maxLocals", slotsOfVariables(code.attributes), "the named variables need");
  checkLimit(code, "maxStack", measureStack(subject, entry, code), "the code needs");
}

/** Before Java 7 the JVM works out the types for itself, if the frames are missing or wrong. */
function measureStack(subject: Subject, entry: Frame, code: Code): number {
  const { majorVersion } = subject.file;
  if (majorVersion >= FIRST_MAJOR_NEEDING_FRAMES) return checkFrames(subject, entry, code);
  if (subject.flow.hasSubroutines) return new DepthMeter(subject, new Map()).maxStack;
  try {
    return new Inference(subject, entry, false).maxStack;
  } catch (error) {
    // Frames allow a little more, such as a slot of the stack that has no type.
    if (majorVersion < FIRST_MAJOR_WITH_FRAMES || !findAttribute(code, "StackMapTable"))
      throw error;
    const { instructions, workspace } = subject.flow;
    const flow = new Flow(instructions, code.exceptionTable, workspace);
    return checkFrames({ ...subject, flow }, entry, code);
  }
}

function checkFrames(subject: Subject, entry: Frame, code: Code): number {
  if (hasRawFrames(code)) refuse("frames that are raw cannot be verified", "attributes");
  if (code.attributes.filter(({ kind }) => kind === "StackMapTable").length > 1) {
    refuse("the code has more than one StackMapTable", "attributes");
  }
  const frames = expandFrames(subject, entry, code.attributes);
  let slots = Math.max(entry.locals.length, subject.flow.maxLocals);
  for (const { locals } of frames.values()) slots = Math.max(slots, locals.length);
  checkLimit(code, "maxLocals", slots, "a frame needs");
  return new Check(subject, slots, frames).run(entry);
}

function checkLimit(code: Code, name: "maxStack" | "maxLocals", need: number, who: string): void {
  if (code[name] < need) refuse(`${name} is ${code[name]}, but ${who} ${need}`, name);
}

import { EncodeError, Writer } from "@vm/binary";
import { readInstructions } from "../code/read.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import { MAX_SLOTS } from "../limits.js";
import type { Attribute, AttributeOf, ClassFile, Member, StackMapFrame } from "../model/index.js";
import { FIRST_MAJOR_NEEDING_FRAMES, FIRST_MAJOR_WITH_FRAMES } from "../version.js";
import { DepthMeter } from "./depth.js";
import { Draft } from "./draft.js";
import { Exit } from "./effects.js";
import { Fault, refuse } from "./fault.js";
import { Flow } from "./flow.js";
import { Inference } from "./infer.js";
import { entryFrame, subjectOf, type Frame, type Subject } from "./interpreter.js";
import { slotsOfVariables } from "./locals.js";
import { hasEditedText, hasRawFrames, isRaw, readBack } from "./opaque.js";
import { expandFrames } from "./stated.js";
import { TableBuilder } from "./table.js";
import { Lattice } from "./lattice.js";
import { Type } from "./types.js";
import { findFarBranches, widen } from "./widen.js";
import { withWorkspace, type Workspace } from "./workspace.js";

type Code = AttributeOf<"Code">;

/** What is to be worked out for each method of one class. */
interface Job {
  file: ClassFile;
  types: Lattice;
  wantsFrames: boolean;
  /** Holds the path of the code that is being worked on. */
  writer: Writer;
  workspace: Workspace;
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const GOALS = ["frames", "limits"];
const DEAD_CODE: Frame = { locals: [], stack: [Type.Throwable], isThisUninitialized: false };

/** A copy of a class in which each method has its limits, branches that reach, and maybe frames. */
export function computeClass(
  file: ClassFile,
  compute: "frames" | "limits",
  hierarchy: Hierarchy | undefined,
  write: (file: ClassFile) => Uint8Array,
): ClassFile {
  // Nothing is written. The writer keeps the path, and reports a model of the wrong shape.
  new Writer({ buffer: NO_BYTES }).run((writer) => {
    if (!GOALS.includes(compute)) writer.expected('"frames" or "limits" to compute', compute);
    if (hierarchy && typeof hierarchy.get !== "function") {
      writer.expected("a hierarchy, such as createHierarchy makes", hierarchy);
    }
    const wantsFrames = compute === "frames";
    if (hasEditedText(file)) file = readBack(write(wantsFrames ? withoutFrames(file) : file));
    const types = new Lattice(file, hierarchy);
    file = withWorkspace((workspace) =>
      computeMethods({ file, types, wantsFrames, writer, workspace }),
    );
  });
  return file;
}

function withoutFrames(file: ClassFile): ClassFile {
  const methods = file.methods.map((method) => ({
    ...method,
    attributes: method.attributes.map((item) =>
      item.kind === "Code" ? { ...item, attributes: withFrames(item.attributes, []) } : item,
    ),
  }));
  return { ...file, methods };
}

function computeMethods(job: Job): ClassFile {
  const { file, writer } = job;
  const { path } = writer;
  const methods = file.methods.map((method, index) => {
    path.push("methods", index, "attributes", 0);
    const attributes = method.attributes.map((attribute, position) => {
      path[path.length - 1] = position;
      if (attribute.kind === "Code") return computeCode(job, method, attribute);
      if (isRaw(attribute, "Code")) writer.fail("nothing can be computed for code that is raw");
      return attribute;
    });
    // Setting the length is a call into the engine, and much slower.
    while (path.length > 0) path.pop();
    return { ...method, attributes };
  });
  return { ...file, methods };
}

function computeCode(job: Job, method: Member, code: Code): Code {
  const { file, types, wantsFrames, workspace } = job;
  let instructions = readInstructions(file, code);
  if (!Array.isArray(code.code)) code = { ...code, decodedLength: code.code.length };
  try {
    let flow = new Flow(instructions, code.exceptionTable, workspace);
    const far = findFarBranches(flow, file.constantPool);
    if (far) {
      if (!wantsFrames) checkNoFrameIsAdded(file, flow, far);
      flow = new Flow((instructions = widen(flow, far)), code.exceptionTable, workspace);
    }
    const subject = subjectOf(file, method, types, flow);
    const draft = new Draft(code, flow);
    const entry = entryFrame(subject);
    draft.code.maxLocals = Math.max(
      entry.locals.length,
      flow.maxLocals,
      slotsOfVariables(code.attributes),
      code.attributes.some((item) => isRaw(item, "LocalVariableTable")) ? code.maxLocals : 0,
    );
    if (wantsFrames) computeFrames(subject, entry, draft);
    else computeLimits(subject, entry, draft);
    draft.trimHandlers();
    if (draft.code.maxStack > MAX_SLOTS) {
      refuse(`the stack takes ${draft.code.maxStack} slots, but a method has ${MAX_SLOTS}`);
    }
    return draft.code;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { path, reason } = error.explain(file.name, method, instructions, job.writer.path);
    throw new EncodeError(path, reason);
  }
}

function checkNoFrameIsAdded(file: ClassFile, flow: Flow, far: Set<number>): void {
  if (file.majorVersion < FIRST_MAJOR_NEEDING_FRAMES) return;
  for (const index of far) {
    if (flow.effects[index].exit !== Exit.Branch) continue;
    refuse(
      'the target is out of reach, and a longer branch needs compute: "frames"',
      "code",
      index,
    );
  }
}

function computeLimits(subject: Subject, entry: Frame, draft: Draft): void {
  const { code } = draft;
  const isUsed = subject.file.majorVersion >= FIRST_MAJOR_WITH_FRAMES;
  if (isUsed && hasRawFrames(code)) {
    refuse('the limits depend on a StackMapTable that is raw; decode it, or compute "frames"');
  }
  const stated = expandFrames(subject, entry, isUsed ? code.attributes : []);
  code.maxStack = new DepthMeter(subject, stated).maxStack;
  for (const { locals } of stated.values())
    code.maxLocals = Math.max(code.maxLocals, locals.length);
}

function computeFrames(subject: Subject, entry: Frame, draft: Draft): void {
  const { file, flow } = subject;
  const { code } = draft;
  let frames: StackMapFrame[] = [];
  if (flow.hasSubroutines && file.majorVersion < FIRST_MAJOR_NEEDING_FRAMES) {
    code.maxStack = new DepthMeter(subject, new Map()).maxStack;
  } else {
    const hasFrames = file.majorVersion >= FIRST_MAJOR_WITH_FRAMES;
    const inference = new Inference(subject, entry, hasFrames);
    code.maxStack = inference.maxStack;
    if (hasFrames) frames = listFrames(subject, entry, inference, draft);
  }
  code.attributes = withFrames(code.attributes, frames);
}

function listFrames(
  { flow, types }: Subject,
  entry: Frame,
  { frames, entryEnd }: Inference,
  draft: Draft,
): StackMapFrame[] {
  const { length } = flow;
  if (entryEnd === length) return [];
  const table = new TableBuilder(types, entry, draft);
  for (let index = entryEnd; index < length;) {
    const block = frames[index];
    if (block) {
      table.add(index, checkStatable(block, index));
      index = block.end;
    } else {
      const start = index;
      while (index < length && !frames[index]) index++;
      draft.blankOut(start, index);
      table.add(start, DEAD_CODE);
    }
  }
  return table.frames;
}

/** A frame can say that a constructor has yet to call another only by a local that holds `this`. */
function checkStatable(frame: Frame, index: number): Frame {
  if (!frame.isThisUninitialized || frame.locals.includes(Type.UninitializedThis)) return frame;
  const reason =
    "the constructor may get here before it has called another, so a local must hold " +
    "uninitialized this on every path";
  refuse(reason, "code", index);
}

/** The attributes with these frames in the place of any others. */
function withFrames(attributes: Attribute[], frames: StackMapFrame[]): Attribute[] {
  const position = attributes.findIndex(isTable);
  if (frames.length === 0) return position < 0 ? attributes : attributes.filter(isNoTable);
  const table: Attribute = { kind: "StackMapTable", frames };
  if (position < 0) return [...attributes, table];
  const replaced = attributes.slice();
  replaced[position] = table;
  const isLast = position === attributes.length - 1;
  return isLast ? replaced : replaced.filter((item) => item === table || isNoTable(item));
}

function isTable(attribute: Attribute): boolean {
  return attribute.kind === "StackMapTable" || isRaw(attribute, "StackMapTable");
}

function isNoTable(attribute: Attribute): boolean {
  return !isTable(attribute);
}

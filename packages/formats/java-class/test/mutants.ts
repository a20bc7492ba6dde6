import { seededRandom } from "@vm/binary";
import { decode, findAttribute, OPCODES } from "../src/index.js";

const PLAIN = Object.keys(OPCODES.none);
const SHUFFLES = "pop pop2 dup dup_x1 dup_x2 dup2 dup2_x1 dup2_x2 swap aconst_null".split(" ");
const TYPES = [
  ...["top", "int", "float", "long", "null", "uninitializedThis"].map((kind) => ({ kind })),
  ...["java/lang/Object", "java/lang/String", "java/util/List", "[I", "[Ljava/lang/Object;"].map(
    (name) => ({ kind: "object", class: name }),
  ),
];

/** A class with one small, random change to one method's code. */
export function mutate(bytes, seed) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const file = decode(bytes, { instructions: true });
  const body = pick(file.methods.flatMap((method) => findAttribute(method, "Code") ?? []));
  const { code } = body;
  const frames = findAttribute(body, "StackMapTable")?.frames ?? [];
  const at = below(code.length);
  const anyPc = () => pick(code).pc;
  const replace = (instruction) => (code[at] = { ...instruction, pc: code[at].pc });
  const changes = [
    () => replace({ op: pick(PLAIN) }),
    () => replace({ op: "nop" }),
    () => replace(pick(code)),
    () => replace({ op: pick(["goto", "ifeq", "ifnull"]), target: anyPc() }),
    () => code.splice(at, 0, { op: pick(SHUFFLES) }, { op: pick(SHUFFLES) }),
    () => code.splice(at, 0, { op: "iconst_0" }, { op: "ifeq", target: anyPc() }),
    () => code.splice(at, 0, { op: "lconst_0" }, { op: "lstore", local: below(body.maxLocals) }),
    () => code.splice(at, 0, { op: "aconst_null" }, { op: "astore", local: below(body.maxLocals) }),
    () => {
      code.push({ pc: -1, op: "athrow" });
      body.exceptionTable.push({ start: code[at].pc, end: 1e6, handler: -1, catchType: null });
    },
    () => (body.maxStack = Math.max(0, body.maxStack - 1)),
    () => (body.maxLocals = Math.max(0, body.maxLocals - 1)),
    () => frames.splice(below(frames.length), 1),
    () => {
      const frame = pick(frames);
      if (frame?.stackItem) frame.stackItem = pick(TYPES);
      else if (frame?.locals) frame.locals[below(frame.locals.length)] = pick(TYPES);
    },
  ];
  pick(changes)();
  return file;
}

import { formatDescriptor } from "../descriptors.js";
import { formatName } from "../format.js";
import { isArray, OBJECT } from "../hierarchy/relations.js";
import type { ClassOutline, Constant, Instruction } from "../model/index.js";
import type { MemberConstant, MemberOutline } from "../model/index.js";
import { Action, type Effect } from "./effects.js";
import { refuse } from "./fault.js";
import type { Flow } from "./flow.js";
import { hasReceiver } from "./locals.js";
import type { Lattice } from "./lattice.js";
import { isWide, sizeOf, Type } from "./types.js";

/** A method, with what is needed to follow the types through it. */
export interface Subject {
  file: ClassOutline;
  method: MemberOutline;
  types: Lattice;
  flow: Flow;
}

/** The types before an instruction, one for each slot. Locals past the last have no value. */
export interface Frame {
  locals: Type[];
  stack: Type[];
  /** Whether a constructor has yet to call another. */
  isThisUninitialized: boolean;
}

/** The stack starts with room for so many slots, and grows past that. */
const USUAL_DEPTH = 12;

type Operands = { constant: MemberConstant; class: string; dimensions: number };

/** The frame with which a method starts. */
export function entryFrame({ file, method, types }: Subject): Frame {
  const { parameters, slots } = types.names.ofMethod(method.descriptor);
  const isThisUninitialized = method.name === "<init>" && file.name !== OBJECT;
  let local = hasReceiver(method) ? 1 : 0;
  const locals = new Array<Type>(local + slots);
  if (local > 0) locals[0] = isThisUninitialized ? Type.UninitializedThis : types.own;
  for (const type of parameters) {
    locals[local++] = type;
    if (isWide(type)) locals[local++] = Type.Top;
  }
  return { locals, stack: [], isThisUninitialized };
}

/** Runs instructions on types in the place of values, and refuses those that do not fit. */
export class Interpreter {
  readonly locals: Type[];
  /** Only the first `depth` are in use. */
  readonly stack: Type[] = new Array<Type>(USUAL_DEPTH);
  depth = 0;
  maxDepth = 0;
  isThisUninitialized = false;
  /** Set whenever a local's type changes. */
  haveLocalsChanged = false;
  readonly #subject: Subject;
  readonly #types: Lattice;
  readonly #flow: Flow;

  constructor(subject: Subject, maxLocals: number) {
    this.#subject = subject;
    this.#types = subject.types;
    this.#flow = subject.flow;
    this.locals = new Array<Type>(maxLocals);
  }

  /** Takes on the types of a frame. It must have done so before it runs anything. */
  enter(frame: Frame): void {
    const { locals } = this;
    for (let local = 0; local < locals.length; local++) {
      locals[local] = local < frame.locals.length ? frame.locals[local] : Type.Top;
    }
    this.depth = 0;
    for (const type of frame.stack) this.#pushSlot(type);
    this.isThisUninitialized = frame.isThisUninitialized;
    this.haveLocalsChanged = true;
  }

  execute(index: number): void {
    const flow = this.#flow;
    const types = this.#types;
    const effect = flow.effects[index];
    const instruction = flow.instructions[index] as Instruction & Operands;
    switch (effect.action) {
      case Action.Plain:
        this.#popAll(effect.pops);
        if (effect.pushed > 0) this.#push(effect.pushes[0]);
        return;
      case Action.Load:
        return this.#push(this.#load(flow.operands[index], effect.pushes[0]));
      case Action.LoadReference: {
        const type = this.locals[flow.operands[index]];
        if (type < Type.UninitializedThis) this.#refuseLocal(flow.operands[index], "a reference");
        return this.#pushSlot(type);
      }
      case Action.Store:
        return this.#store(flow.operands[index], this.#pop(effect.pops[0]));
      case Action.StoreReference:
        return this.#store(flow.operands[index], this.#popReference());
      case Action.Increment:
        this.#load(flow.operands[index], Type.Int);
        return;
      case Action.Constant:
        return this.#push(this.#typeOfConstant(instruction.constant, effect));
      case Action.LoadElement:
        this.#pop(Type.Int);
        return this.#push(this.#popArray(effect, effect.pushes[0]));
      case Action.StoreElement:
        this.#pop(effect.pops[2]);
        this.#pop(Type.Int);
        this.#popArray(effect, effect.pops[2]);
        return;
      case Action.ArrayLength: {
        const type = this.#pop(Type.Object);
        if (type >= Type.Object && !isArray(types.names.nameOf(type)))
          this.#refuse("an array", type);
        return this.#pushSlot(Type.Int);
      }
      case Action.PopReferences:
        for (let count = effect.popped; count > 0; count--) this.#popReference();
        return;
      case Action.Shuffle:
        return this.#shuffle(effect);
      case Action.GetStatic:
        return this.#push(types.names.ofField(instruction.constant.descriptor));
      case Action.PutStatic:
        this.#pop(types.names.ofField(instruction.constant.descriptor));
        return;
      case Action.GetField: {
        const { owner, descriptor } = instruction.constant;
        this.#pop(types.names.named(owner));
        return this.#push(types.names.ofField(descriptor));
      }
      case Action.PutField:
        return this.#putField(instruction.constant);
      case Action.Invoke:
      case Action.InvokeSpecial:
      case Action.InvokeStatic:
        return this.#invoke(instruction.constant, effect.action);
      case Action.New:
        return this.#pushSlot(Type.Uninitialized + index);
      case Action.NewArray:
        return this.#newArray(instruction);
      case Action.Cast:
        this.#pop(Type.Object);
        return this.#pushSlot(types.names.named(instruction.class));
      case Action.Return:
        return this.#return(effect);
      case Action.Subroutine:
        refuse("frames cannot describe a subroutine, so jsr and ret need a version before 51");
    }
  }

  #pushSlot(type: Type): void {
    this.stack[this.depth++] = type;
    if (this.depth > this.maxDepth) this.maxDepth = this.depth;
  }

  #push(type: Type): void {
    this.#pushSlot(type);
    if (isWide(type)) this.#pushSlot(Type.Half);
  }

  /** Pops a whole value of any type. `Void` if there is none. */
  #take(): Type {
    if (this.depth === 0) return Type.Void;
    const type = this.stack[--this.depth];
    return type === Type.Half ? this.stack[--this.depth] : type;
  }

  #pop(expected: Type): Type {
    if (this.depth === 0 || this.stack[this.depth - 1] !== expected)
      return this.#popOther(expected);
    this.depth--;
    return expected;
  }

  #popOther(expected: Type): Type {
    const type = this.#take();
    if (type !== expected && !this.#types.mayAssign(type, expected)) {
      this.#refuse(this.#types.describe(expected), type);
    }
    return type;
  }

  #popAll(expected: Type[]): void {
    for (let at = expected.length - 1; at >= 0; at--) this.#pop(expected[at]);
  }

  #popReference(): Type {
    const type = this.#take();
    return type >= Type.UninitializedThis ? type : this.#refuse("a reference", type);
  }

  /** Pops an array whose elements are of a kind, and returns their type. */
  #popArray({ arrays }: Effect, kind: Type): Type {
    const array = this.#take();
    const holdsReferences = kind === Type.Object;
    if (array === Type.Null || array === Type.Unknown) return holdsReferences ? array : kind;
    if (holdsReferences) {
      const element = array >= Type.Object ? this.#types.names.elementOf(array) : undefined;
      return element ?? this.#refuse("an array of references", array);
    }
    const isRight = array >= Type.Object && arrays.includes(this.#types.names.nameOf(array));
    return isRight ? kind : this.#refuse(arrays.join(" or "), array);
  }

  #load(local: number, type: Type): Type {
    if (this.locals[local] !== type) this.#refuseLocal(local, this.#types.describe(type));
    return type;
  }

  #store(local: number, type: Type): void {
    const { locals } = this;
    if (locals[local] === type) return;
    if (local > 0 && isWide(locals[local - 1])) locals[local - 1] = Type.Top;
    locals[local] = type;
    if (isWide(type)) locals[local + 1] = Type.Top;
    this.haveLocalsChanged = true;
  }

  #shuffle({ popped, pushes }: Effect): void {
    const { stack, depth } = this;
    const base = depth - popped;
    if (base < 0) refuse(`expected ${popped} slots on the stack, found ${depth}`);
    // The slots move in at most two groups, each of which must start with a whole value.
    const split = base + (pushes.length > 0 ? pushes[0] : 0);
    if (stack[base] === Type.Half || stack[split] === Type.Half) {
      this.#refuse("a value of one slot", stack[(stack[base] === Type.Half ? base : split) - 1]);
    }
    for (let at = base; at < depth; at++) {
      if (stack[at] === Type.Top) this.#refuse("a value", Type.Top);
    }
    for (let at = 0; at < pushes.length; at++) stack[depth + at] = stack[base + pushes[at]];
    this.depth = base;
    for (let at = 0; at < pushes.length; at++) this.#pushSlot(stack[depth + at]);
  }

  #typeOfConstant(constant: Constant, { pushed }: Effect): Type {
    const type = this.#typeOfValue(constant);
    if (sizeOf(type) === pushed) return type;
    const expected = pushed === 1 ? "a constant of one slot" : "a long or a double";
    refuse(`expected ${expected}, found ${this.#types.describe(type)}`);
  }

  #typeOfValue(constant: Constant): Type {
    switch (constant.kind) {
      case "Integer":
        return Type.Int;
      case "Float":
        return Type.Float;
      case "Long":
        return Type.Long;
      case "Double":
        return Type.Double;
      case "String":
        return this.#types.names.named("java/lang/String");
      case "Class":
        return this.#types.names.named("java/lang/Class");
      case "MethodType":
      case "MethodHandle":
        return this.#types.names.named(`java/lang/invoke/${constant.kind}`);
      case "Dynamic":
        return this.#types.names.ofField(constant.descriptor);
      default:
        refuse(`expected a constant that can be loaded, found ${constant.kind}`);
    }
  }

  #putField({ owner, name, descriptor }: MemberConstant): void {
    const { file } = this.#subject;
    this.#pop(this.#types.names.ofField(descriptor));
    // A constructor may set its class's own fields before it calls another.
    const isEarly =
      this.depth > 0 &&
      this.stack[this.depth - 1] === Type.UninitializedThis &&
      owner === file.name &&
      file.fields.some((field) => field.name === name && field.descriptor === descriptor);
    if (isEarly) this.depth--;
    else this.#pop(this.#types.names.named(owner));
  }

  #invoke({ owner, name, descriptor }: MemberConstant, action: Action): void {
    const types = this.#types;
    const { parameters, result } = types.names.ofMethod(descriptor);
    this.#popAll(parameters);
    if (action === Action.Invoke) this.#pop(types.names.named(owner));
    else if (action === Action.InvokeSpecial) {
      if (name === "<init>") this.#initialize(owner);
      else this.#pop(types.own);
    }
    if (result !== Type.Void) this.#push(result);
  }

  /** Calls a constructor of `owner`, which turns every copy of its receiver into an object. */
  #initialize(owner: string): void {
    const { file } = this.#subject;
    const receiver = this.#take();
    if (receiver < Type.UninitializedThis || receiver >= Type.Null) {
      this.#refuse("an uninitialized object", receiver);
    }
    const isThis = receiver === Type.UninitializedThis;
    const name = isThis
      ? file.name
      : (this.#flow.instructions[receiver - Type.Uninitialized] as { class: string }).class;
    if (owner !== name && !(isThis && owner === file.superclass)) {
      refuse(`expected a constructor of ${formatName(name)}, found one of ${formatName(owner)}`);
    }
    if (isThis) this.isThisUninitialized = false;

    const { locals, stack, depth } = this;
    const type = this.#types.names.named(name);
    this.#flow.spend(locals.length + depth);
    for (let at = 0; at < depth; at++) if (stack[at] === receiver) stack[at] = type;
    for (let at = 0; at < locals.length; at++) if (locals[at] === receiver) this.#store(at, type);
  }

  #newArray(instruction: Instruction & Operands): void {
    const types = this.#types;
    const dimensions = instruction.op === "multianewarray" ? instruction.dimensions : 1;
    for (let count = 0; count < dimensions; count++) this.#pop(Type.Int);
    if (instruction.op === "newarray") {
      this.#pushSlot(types.names.named(`[${formatDescriptor({ kind: instruction.type })}`));
    } else if (instruction.op === "anewarray")
      this.#pushSlot(types.names.arrayOf(instruction.class));
    else this.#pushSlot(types.names.named(instruction.class));
  }

  #return({ pops }: Effect): void {
    const types = this.#types;
    const { result } = types.names.ofMethod(this.#subject.method.descriptor);
    const kind = pops.length > 0 ? pops[0] : Type.Void;
    if (kind !== (result > Type.Object ? Type.Object : result)) {
      const found = kind === Type.Object ? "a reference" : types.describe(kind);
      refuse(`the method returns ${types.describe(result)}, but this returns ${found}`);
    }
    if (kind !== Type.Void) this.#pop(result);
    if (this.isThisUninitialized) refuse("the constructor returns before it has called another");
  }

  #refuse(expected: string, found: Type): never {
    const text = found === Type.Void ? "nothing" : this.#types.describe(found);
    refuse(`expected ${expected} on the stack, found ${text}`);
  }

  #refuseLocal(local: number, expected: string): never {
    const found = this.#types.describe(this.locals[local]);
    refuse(`expected ${expected} in local ${local}, found ${found}`);
  }
}

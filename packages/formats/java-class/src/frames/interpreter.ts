import { formatDescriptor } from "../descriptors.js";
import { formatName } from "../format.js";
import { isArray, OBJECT } from "../hierarchy/relations.js";
import type { ClassOutline, Constant, Instruction } from "../model/index.js";
import type { MemberConstant, MemberOutline } from "../model/index.js";
import { Action, Exit, type Effect } from "./effects.js";
import { refuse } from "./fault.js";
import type { Flow } from "./flow.js";
import { hasReceiver } from "./locals.js";
import type { Lattice } from "./lattice.js";
import type { Signature } from "./signatures.js";
import { isWide, NO_SLOTS, sizeOf, Type } from "./types.js";

/** A method, with what is needed to follow the types through it. */
export interface Subject {
  file: ClassOutline;
  method: MemberOutline;
  signature: Signature;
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

type Operands = { constant: MemberConstant; class: string; dimensions: number };

export function subjectOf(
  file: ClassOutline,
  method: MemberOutline,
  types: Lattice,
  flow: Flow,
): Subject {
  return { file, method, signature: types.names.ofMethod(method.descriptor), types, flow };
}

/** The frame with which a method starts. */
export function entryFrame({ file, method, signature, types }: Subject): Frame {
  const { signatures } = types.names;
  const isThisUninitialized = method.name === "<init>" && file.name !== OBJECT;
  let local = hasReceiver(method) ? 1 : 0;
  const locals = new Array<Type>(local + signatures.slotsOf(signature));
  if (local > 0) locals[0] = isThisUninitialized ? Type.UninitializedThis : types.own;
  for (let at = 0; at < signatures.countOf(signature); at++) {
    const type = signatures.parameterOf(signature, at);
    locals[local++] = type;
    if (isWide(type)) locals[local++] = Type.Top;
  }
  return { locals, stack: NO_SLOTS, isThisUninitialized };
}

/** Runs instructions on types in the place of values, and refuses those that do not fit. */
export class Interpreter {
  readonly locals: Type[];
  /** Only the first `depth` are in use. */
  readonly stack: Type[];
  /** The instruction that is being followed. */
  index = 0;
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
    this.stack = subject.flow.workspace.stack;
  }

  /** Takes on the types of a frame. It must have done so before it runs anything. */
  enter(frame: Frame): void {
    const { locals } = this;
    for (let local = 0; local < locals.length; local++) {
      locals[local] = local < frame.locals.length ? frame.locals[local] : Type.Top;
    }
    this.depth = 0;
    for (let slot = 0; slot < frame.stack.length; slot++) this.#pushSlot(frame.stack[slot]);
    this.isThisUninitialized = frame.isThisUninitialized;
    this.haveLocalsChanged = true;
  }

  /**
   * Runs from `index`, and leaves it at the last instruction that ran: one that may jump, or that
   * comes before a marked place. If locals are watched, it also stops at one that may change them.
   */
  run(watchesLocals: boolean): void {
    const { instructions, effects, operands, marks } = this.#flow;
    const { names } = this.#types;
    for (let { index } = this; ; this.index = ++index) {
      const effect = effects[index];
      const instruction = instructions[index] as Instruction & Operands;
      switch (effect.action) {
        case Action.Plain:
          this.#popAll(effect.pops);
          if (effect.pushed > 0) this.#push(effect.pushes[0]);
          break;
        case Action.Push:
          this.#pushSlot(effect.pushes[0]);
          break;
        case Action.Load:
          this.#push(this.#load(operands[index], effect.pushes[0]));
          break;
        case Action.LoadReference: {
          const type = this.locals[operands[index]];
          if (type < Type.UninitializedThis) this.#refuseLocal(operands[index], "a reference");
          this.#pushSlot(type);
          break;
        }
        case Action.Store:
          this.#store(operands[index], this.#pop(effect.pops[0]));
          break;
        case Action.StoreReference:
          this.#store(operands[index], this.#popReference());
          break;
        case Action.Increment:
          this.#load(operands[index], Type.Int);
          break;
        case Action.Constant:
          this.#push(this.#typeOfConstant(instruction.constant, effect));
          break;
        case Action.LoadElement:
          this.#pop(Type.Int);
          this.#push(this.#popArray(effect, effect.pushes[0]));
          break;
        case Action.StoreElement:
          this.#pop(effect.pops[2]);
          this.#pop(Type.Int);
          this.#popArray(effect, effect.pops[2]);
          break;
        case Action.ArrayLength:
          this.#arrayLength();
          break;
        case Action.PopReferences:
          for (let count = effect.popped; count > 0; count--) this.#popReference();
          break;
        case Action.Shuffle:
          this.#shuffle(effect);
          break;
        case Action.Duplicate: {
          const type = this.#peek();
          if (type >= Type.UninitializedThis) this.#pushSlot(type);
          else this.#shuffle(effect);
          break;
        }
        case Action.GetStatic:
          this.#push(names.ofField(instruction.constant.descriptor));
          break;
        case Action.PutStatic:
          this.#pop(names.ofField(instruction.constant.descriptor));
          break;
        case Action.GetField: {
          const { owner, descriptor } = instruction.constant;
          this.#popReceiver(owner);
          this.#push(names.ofField(descriptor));
          break;
        }
        case Action.PutField:
          this.#putField(instruction.constant);
          break;
        case Action.Invoke:
        case Action.InvokeSpecial:
        case Action.InvokeStatic:
          this.#invoke(instruction.constant, effect.action);
          break;
        case Action.New:
          this.#pushSlot(Type.Uninitialized + index);
          break;
        case Action.NewArray:
          this.#newArray(instruction);
          break;
        case Action.Cast:
          this.#pop(Type.Object);
          this.#pushSlot(names.named(instruction.class));
          break;
        case Action.Return:
          this.#return(effect);
          break;
        case Action.Subroutine:
          refuse("frames cannot describe a subroutine, so jsr and ret need a version before 51");
      }
      if (effect.exit !== Exit.Next || marks[index + 1] !== 0) return;
      if (watchesLocals && effect.changesLocals) return;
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

  /** The top slot. `Void` if there is none. */
  #peek(): Type {
    return this.depth === 0 ? Type.Void : this.stack[this.depth - 1];
  }

  #pop(expected: Type): Type {
    if (this.#peek() !== expected) return this.#popOther(expected);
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

  /** Pops the object whose field or method is used. Most often that is of the class itself. */
  #popReceiver(owner: string): void {
    const types = this.#types;
    if (this.#peek() === types.own && owner === this.#subject.file.name) this.depth--;
    else this.#pop(types.names.named(owner));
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

  #arrayLength(): void {
    const type = this.#pop(Type.Object);
    if (type >= Type.Object && !isArray(this.#types.names.nameOf(type))) {
      this.#refuse("an array", type);
    }
    this.#pushSlot(Type.Int);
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
        return Type.String;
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
      this.#peek() === Type.UninitializedThis &&
      owner === file.name &&
      file.fields.some((field) => field.name === name && field.descriptor === descriptor);
    if (isEarly) this.depth--;
    else this.#popReceiver(owner);
  }

  #invoke({ owner, name, descriptor }: MemberConstant, action: Action): void {
    const types = this.#types;
    const { signatures } = types.names;
    const signature = types.names.ofMethod(descriptor);
    for (let at = signatures.countOf(signature) - 1; at >= 0; at--) {
      this.#pop(signatures.parameterOf(signature, at));
    }
    if (action === Action.Invoke) this.#popReceiver(owner);
    else if (action === Action.InvokeSpecial) {
      if (name === "<init>") this.#initialize(owner);
      else this.#pop(types.own);
    }
    const result = signatures.resultOf(signature);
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
    const result = types.names.signatures.resultOf(this.#subject.signature);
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

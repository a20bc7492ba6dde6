import { NONE, type Item, type LinkedInstruction } from "@vm/nxt-rxe";
import { Access, emitControlFlow, Op, ValueType, type Code, type Jump } from "@vm/wasm";
import { constantOf } from "../code/arrays.js";
import type { Context } from "../code/context.js";
import { isInteger, isNumeric } from "../data/scalars.js";
import { CallEmitter } from "./calls.js";
import { Cells } from "./cells.js";
import { formulaOf, pushCondition } from "./formulas.js";
import { WORD, type Layout } from "./layout.js";
import { Flow, type Block } from "./survey.js";

/** The indexes of the functions that a module imports. */
export interface Imports {
  /** Takes an instruction's index and the fuel before it, runs it, and returns the next index. */
  perform: number;
  /** These take the id of an array that is not on loan, and a position. */
  fetch: number;
  commit: number;
  /** Takes a clump whose record is not on loan. */
  lendClump: number;
  /** Takes a mutex's id, and returns how many clumps own it or wait for it. */
  claimsOn: number;
  /** Takes an array's id. */
  lengthOf: number;
}

/** What all the regions of a module share. */
export interface Unit {
  context: Context;
  instructions: LinkedInstruction[];
  layout: Layout;
  imports: Imports;
}

/** The parameters of a region's function. */
const START = 0;
const FUEL = 1;

/**
 * Emits a region as a function of the index to start at, and of the fuel. The function stores the
 * fuel that is left, and returns the index to go on from: complemented, if the interpreter must.
 */
export class RegionEmitter {
  readonly #unit: Unit;
  readonly #code: Code;
  readonly #cells: Cells;
  readonly #calls: CallEmitter;
  /** The locals with an element's position in its array, and its address. */
  readonly #position: number;
  readonly #address: number;
  /** The instruction that is being emitted, and the end of its block. */
  #index = 0;
  #end = 0;

  constructor(unit: Unit, code: Code) {
    this.#unit = unit;
    this.#code = code;
    this.#cells = new Cells(code, () => this.#return(this.#index, () => code.i32(~this.#index)));
    this.#calls = new CallEmitter(this.#cells, unit.layout, unit.imports.lendClump, FUEL);
    this.#position = code.local(ValueType.I32);
    this.#address = code.local(ValueType.I32);
  }

  emit(blocks: Block[]): void {
    const code = this.#code;
    // A node is an instruction's distance from the region's start. Only those of blocks are reached.
    const base = blocks[0].start;
    const nodes = new Map(blocks.map((block) => [block.start - base, block]));
    const successors = Array.from({ length: blocks[blocks.length - 1].end - base }, (_, node) => {
      const block = nodes.get(node);
      const nexts = block ? successorsOf(block) : [];
      return nexts.map((next) => next - base).filter((next) => nodes.has(next));
    });
    code.get(START).i32(base).op(Op.I32Sub).set(START);
    emitControlFlow(code, { successors, entries: [...nodes.keys()] }, START, (node, jump) => {
      this.#emitBlock(nodes.get(node) as Block, (next) => {
        if (nodes.has(next - base)) jump(next - base);
        else this.#return(this.#end, () => code.i32(next));
      });
    });
  }

  /** `go` takes the index of an instruction. */
  #emitBlock({ start, end, flow, target = end }: Block, go: Jump): void {
    const code = this.#code;
    const last = end - 1;
    this.#index = start;
    this.#end = end;
    this.#cells.forgetAll();
    const steps = end - start;
    code.get(FUEL).i32(steps).op(Op.I32Sub).tee(FUEL).i32(0).op(Op.I32LtS);
    this.#cells.giveUpIf();
    for (; this.#index < (flow === Flow.Straight ? end : last); this.#index++) this.#emitStraight();

    if (flow === Flow.Transfer) return this.#return(end, () => this.#emitTransfer());
    if (flow === Flow.Branch) {
      this.#emitCondition(target);
      code.if(() => go(target));
    }
    go(flow === Flow.Jump ? target : end);
  }

  #emitStraight(): void {
    const cells = this.#cells;
    const { context, instructions } = this.#unit;
    const { op, args, compare = "eq" } = instructions[this.#index];
    // An argument that is an immediate or absent has no item, and is not looked at.
    const operands = args.map((id) => context.program.all[id]);
    const [target, left, right, value] = operands;
    switch (op) {
      case "set":
        if (!isInteger(target)) break;
        return cells.assign(target, () => {
          this.#code.i32(constantOf(args[1], target.kind, context.firmware));
          return target.kind;
        });
      case "index":
        if (!isNumeric(target) || !isNumeric(left.parts[0])) break;
        return this.#emitIndex(target, left, args[2] === NONE ? undefined : right);
      case "replace":
        if (target !== left || !isNumeric(value) || !isNumeric(left.parts[0])) break;
        return this.#emitReplace(target, args[2] === NONE ? undefined : right, value);
      case "arrsize":
        return cells.assign(target, () => {
          this.#code.i32(left.id).call(this.#unit.imports.lengthOf);
          return "slong";
        });
      case "acquire":
      case "release":
        // With any other claim, this clump would have to wait, or would no longer run alone.
        this.#code.i32(target.id).call(this.#unit.imports.claimsOn);
        this.#code.i32(op === "acquire" ? 0 : 1).op(Op.I32GtU);
        cells.giveUpIf();
        break;
      default: {
        const formula = formulaOf(op, operands);
        if (formula) return cells.assign(target, () => formula(cells, { left, right, compare }));
      }
    }
    this.#perform().op(Op.Drop);
    cells.forgetAll();
  }

  #emitIndex(target: Item, array: Item, position: Item | undefined): void {
    const code = this.#code;
    const { kind } = array.parts[0];
    this.#locate(array, position, () => {
      code.i32(array.id).get(this.#position).call(this.#unit.imports.fetch).op(Op.I32Eqz);
      this.#cells.giveUpIf();
    });
    this.#cells.assign(target, () => {
      code.get(this.#address).access(kind === "float" ? Access.F32Load : Access.I32Load);
      return kind;
    });
  }

  #emitReplace(array: Item, position: Item | undefined, value: Item): void {
    const code = this.#code;
    const { layout, imports } = this.#unit;
    this.#locate(array, position);
    code.get(this.#address);
    this.#cells.push(value);
    this.#cells.store(value.kind, array.parts[0].kind);
    code.get(this.#address).i32(layout.element).op(Op.I32Eq);
    code.if(() => code.i32(array.id).get(this.#position).call(imports.commit));
  }

  /**
   * Sets the position, and the address of the element or of its stand-in. An array that is not on
   * loan has a length of 0, so one test serves for that and for the bounds.
   */
  #locate({ id }: Item, position: Item | undefined, onMiss?: () => void): void {
    const code = this.#code;
    const { lengths, addresses, element } = this.#unit.layout;
    if (position) this.#cells.pushRounded(position);
    else code.i32(0);
    code.tee(this.#position);
    code.i32(0).access(Access.I32Load, lengths + WORD * id);
    code.op(Op.I32LtU).if(
      () => {
        code.i32(0).access(Access.I32Load, addresses + WORD * id);
        code.get(this.#position).i32(WORD).op(Op.I32Mul).op(Op.I32Add).set(this.#address);
      },
      () => {
        code.i32(element).set(this.#address);
        onMiss?.();
      },
    );
  }

  #emitCondition(target: number): void {
    const { context, instructions } = this.#unit;
    const { args, compare = "eq" } = instructions[this.#index];
    const [left, right] = args.slice(1).map((id) => context.program.all[id]);
    if (isNumeric(left)) pushCondition(this.#cells, { left, right, compare });
    else this.#perform().i32(target).op(Op.I32Eq);
  }

  #emitTransfer(): void {
    const { all, clumps } = this.#unit.context.program;
    const { op, args } = this.#unit.instructions[this.#index];
    if (op === "subcall") this.#calls.call(args[0], all[args[1]], this.#end);
    else this.#calls.return(all[args[0]], clumps.length);
  }

  #perform(): Code {
    this.#code.i32(this.#index);
    return this.#pushFuel(this.#index).call(this.#unit.imports.perform);
  }

  /** Returns what `next` pushes. The block has run up to the index `reached`. */
  #return(reached: number, next: () => void): void {
    next();
    this.#code.i32(0);
    this.#pushFuel(reached).access(Access.I32Store, this.#unit.layout.fuel).op(Op.Return);
  }

  /** A block pays for all its steps at its start, so those from `reached` on are given back. */
  #pushFuel(reached: number): Code {
    const code = this.#code.get(FUEL);
    return reached === this.#end ? code : code.i32(this.#end - reached).op(Op.I32Add);
  }
}

function successorsOf({ end, flow, target = end }: Block): number[] {
  if (flow === Flow.Transfer) return [];
  return flow === Flow.Branch ? [end, target] : [target];
}

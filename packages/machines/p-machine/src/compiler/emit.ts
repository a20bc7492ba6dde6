import { emitControlFlow, Op, ValueType, type Code, type Jump, type Label } from "@vm/wasm";
import { VALUE_SIZE } from "../machine/layout.js";
import type { Processor } from "../machine/processor.js";
import { Kind } from "../machine/store.js";
import { REGISTERS, type Mnemonic } from "../opcodes.js";
import { checkReturn, emitCall, markStack } from "./calls.js";
import type { Callee } from "./dispatcher.js";
import type { Place } from "./flow.js";
import { Frame, type Cells, type Context } from "./frame.js";
import { Operations, type Imports } from "./operations.js";
import type { Block, Placed, Region } from "./regions.js";
import { Parameter, STOPPED, Transfer, Word, type Site } from "./transfer.js";
import { Values } from "./values.js";

/** What the functions of one module share. */
export interface Linkage {
  cpu: Processor;
  imports: Imports;
  /** The function of each region. */
  callees: Callee[];
  /** Each function adds its own. */
  sites: Site[];
}

/** The last point before which every change to memory has been made, and after which none has. */
interface Checkpoint {
  site: Site;
  unwritten: Cells;
  /** The blocks that lead back to it and past that, once an instruction has needed them. */
  labels?: { past: Label; retreat: Label };
}

/** The bytes of a native frame besides its values: the parameters, links and spilled operands. */
const FRAME_OVERHEAD = 96;

/** The blocks that control can go to from a block. */
export function successorsOf({ body, next }: Block): number[] {
  const targets = body.flatMap(({ targets }) => targets);
  return typeof next === "number" ? [next, ...targets] : targets;
}

/**
 * Emits a region as a function. Compiled code never faults. Where a check fails it retreats to the
 * last checkpoint, and the interpreter runs the instructions from there.
 */
export class RegionEmitter {
  readonly #values: Values;
  readonly #transfer: Transfer;
  readonly #context: Context;
  /** Leaving this block stops the code, at the site in the selector. */
  #exit!: Label;
  // The rest is of the block that is being emitted.
  #frame!: Frame;
  #checkpoint!: Checkpoint;
  #jump!: Jump;
  #pc = 0;
  #floor = 0;
  /** How many of the block's instructions have been begun. */
  #steps = 0;

  constructor(
    private readonly code: Code,
    private readonly region: Region,
    private readonly linkage: Linkage,
  ) {
    this.#values = new Values(code);
    this.#transfer = new Transfer(code, linkage.cpu.layout);
    this.#context = {
      code,
      values: this.#values,
      transfer: this.#transfer,
      layout: linkage.cpu.layout,
      isStrict: linkage.cpu.behaviour.strict,
      valuesAt: code.local(ValueType.I32),
      retreat: () =>
        (this.#checkpoint.labels ??= { past: code.open(), retreat: code.open() }).retreat,
    };
  }

  /** About how many bytes of native stack a call of the function takes, until it is optimised. */
  get frameSize(): number {
    return FRAME_OVERHEAD + VALUE_SIZE * this.#values.localCount;
  }

  /** `entries` are the blocks that the function can start at. */
  emit(entries: number[]): void {
    const { code } = this;
    const { blocks } = this.region;
    code.get(Parameter.Mp).i32(VALUE_SIZE).op(Op.I32Mul).set(this.#context.valuesAt);
    code.block((exit) => {
      this.#exit = exit;
      this.#checkRoom();
      const graph = { successors: blocks.map(successorsOf), entries };
      emitControlFlow(code, graph, Parameter.Selector, (block, jump) => {
        this.#jump = jump;
        this.#emitBlock(blocks[block]);
      });
    });
    this.#transfer.saveParameters();
    code.i32(STOPPED);
  }

  /** Past this, nothing in the function can overflow. */
  #checkRoom(): void {
    const { code, region } = this;
    const { sites } = this.linkage;
    const firstSite = sites.length;
    for (const { start } of region.blocks) sites.push({ ...start, unpaid: 0 });
    code
      .get(Parameter.Mp)
      .i32(this.#context.layout.size - region.reach)
      .op(Op.I32GeS);
    code.get(Parameter.Record);
    this.#transfer.get(Word.LastRecord).op(Op.I32GtS).op(Op.I32Or);
    code.if(() => {
      code.get(Parameter.Selector).i32(firstSite).op(Op.I32Add);
      code.set(Parameter.Selector).br(this.#exit);
    });
  }

  #emitBlock({ start, body, next }: Block): void {
    const { code } = this;
    const { cpu, imports } = this.linkage;
    this.#values.release();
    this.#frame = new Frame(this.#context, start.top);
    this.#pc = start.pc;
    this.#floor = start.floor;
    this.#steps = 0;
    const operations = new Operations(code, this.#values, this.#frame, cpu, imports);

    this.#openCheckpoint();
    this.#frame.retreatIf(() => code.get(Parameter.Fuel).i32(body.length).op(Op.I32LtS));
    for (const placed of body) {
      this.#pc++;
      this.#steps++;
      this.#emitInstruction(placed, operations);
    }
    // A call has settled already.
    if (next !== undefined && body.at(-1)?.op !== "cup") this.#settle();
    if (typeof next === "number") this.#jump(next);
    else if (next) this.#stop({ ...next, unpaid: 0 });
    this.#closeCheckpoint();
  }

  #emitInstruction(placed: Placed, operations: Operations): void {
    const frame = this.#frame;
    const { p, q, targets, callee } = placed;
    if (callee !== undefined) return this.#call(placed, callee);
    const op = placed.op as Mnemonic;
    switch (op) {
      case "sti": {
        const value = frame.pop();
        frame.store(frame.pop(), value);
        return this.#renewCheckpoint();
      }
      case "flo": {
        const top = frame.top--;
        frame.push(operations.evaluate("flt", placed));
        frame.top = top;
        return;
      }
      case "ujp":
        this.#settle();
        return this.#jump(targets[0]);
      case "fjp":
      case "tjp":
        return this.#branch(op === "tjp", targets[0]);
      case "xjp":
        return this.#switch(placed);
      case "mst":
        return markStack(this.#context, frame, p);
      case "ent":
        return this.#enter(p, q);
      case "rtn":
        return this.#leave();
      default:
        return frame.push(operations.evaluate(op, placed));
    }
  }

  #branch(isTakenIf: boolean, target: number): void {
    const frame = this.#frame;
    const condition = frame.pop();
    // On each path the popped cell is a constant, so a comparison need not be kept as a number.
    const assume = (truth: boolean): void => {
      const isUnwritten = frame.unwritten.has(frame.top + 1);
      if (!condition.isBit || !isUnwritten) return;
      frame.replace(frame.top + 1, this.#values.constant(Kind.Boolean, Number(truth)));
    };
    frame.require(condition, "ordinal")();
    if (!isTakenIf) this.code.op(Op.I32Eqz);
    this.code.if(() => {
      assume(isTakenIf);
      this.#settle();
      this.#jump(target);
    });
    assume(!isTakenIf);
  }

  #switch({ q, targets }: Placed): void {
    const { code } = this;
    const value = this.#frame.require(this.#frame.pop(), "ordinal");
    const first = this.region.blocks[targets[0]].start.pc;
    const lowest = first - (this.linkage.cpu.behaviour.absoluteXjp ? 0 : q);
    const emitIndex = (): Code => {
      value();
      return code.i32(lowest).op(Op.I32Sub);
    };
    this.#frame.retreatIf(() => emitIndex().i32(targets.length).op(Op.I32GeU));
    this.#settle();
    const labels = targets.map(() => code.open()).reverse();
    emitIndex().brTable(labels, labels[0]);
    for (const target of targets) {
      code.end();
      this.#jump(target);
    }
  }

  #enter(register: number, size: number): void {
    if (REGISTERS[register] === "ep") {
      this.#transfer.set(Word.Ep, this.#values.inFrame(size).emit);
    } else {
      this.#frame.resize(size);
      this.#floor = size;
    }
    this.#renewCheckpoint();
  }

  #call(placed: Placed, callee: number): void {
    const frame = this.#frame;
    const last = frame.top - placed.p;
    frame.requireKind(frame.at(last), Kind.Mark);
    frame.replace(last, this.#values.constant(Kind.Return, this.#pc));
    this.#settle();
    const place = { pc: this.#pc - 1, top: frame.top, floor: this.#floor };
    emitCall(this.#context, place, placed, this.linkage.callees[callee].index);
  }

  #leave(): void {
    const { instructions } = this.linkage.cpu.constants.file;
    checkReturn(this.#context, this.#frame, instructions, this.region.hasResult);
    this.#settle();
    this.code.get(Parameter.Fuel).op(Op.Return);
  }

  /** Brings the store and the fuel up to date, on a path that leaves the block. */
  #settle(): void {
    this.#frame.write();
    this.code.get(Parameter.Fuel).i32(this.#steps).op(Op.I32Sub).set(Parameter.Fuel);
  }

  #stop(site: Site): void {
    const index = this.linkage.sites.push(site) - 1;
    this.code.i32(index).set(Parameter.Selector).br(this.#exit);
  }

  #openCheckpoint(): void {
    const place: Place = { pc: this.#pc, top: this.#frame.top, floor: this.#floor };
    this.#checkpoint = {
      site: { ...place, unpaid: this.#steps },
      unwritten: this.#frame.unwritten,
    };
  }

  #closeCheckpoint(): void {
    const { site, unwritten, labels } = this.#checkpoint;
    if (!labels) return;
    this.code.br(labels.past).end();
    this.#frame.write(unwritten);
    this.#stop(site);
    this.code.end();
  }

  #renewCheckpoint(): void {
    this.#closeCheckpoint();
    this.#openCheckpoint();
  }
}

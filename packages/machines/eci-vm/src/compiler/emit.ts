import { Access, emitControlFlow, Op, ValueType } from "@vm/wasm";
import type { Code, Jump, Signature } from "@vm/wasm";
import { FRAME_POINTER, STACK_POINTER, WINDOW_STEP } from "../machine/resources.js";
import { Action } from "../machine/step.js";
import { emitStore, emitValue, type Scope } from "./expression.js";
import { listSlots, slotOf, writesOf, type Flow, type Slots } from "./flow.js";
import { levelAfter, type Block, type NativeCall, type Placed, type Region } from "./region.js";
import { DECLINED, depthOf, FLOOR, FUEL_AT, RECORD_SIZE, STOPPED } from "./transfer.js";
import type { Site } from "./transfer.js";

/** What the functions of a module share. */
export interface Linkage {
  /** The function of each region, by its first address. */
  callees: Map<number, number>;
  /** The function that calls a code reference, which it takes as its last parameter. */
  dispatcher: number;
  /** The import that does a COPY, and returns zero if it cannot. */
  copy: number;
  sites: Site[];
  dataAt: number;
}

/** The parameters of every function. */
const FUEL = 0;
/** The place of the first window in the memory. */
const WINDOW = 1;
const RECORD = 2;
/** Which of the region's entries to start at. */
const SELECTOR = 3;

export const SIGNATURE: Signature = {
  parameters: [ValueType.I32, ValueType.I32, ValueType.I32, ValueType.I32],
  results: [ValueType.I32],
};

/** Each entry has a node that loads its registers. These come first in the graph. */
const ROOT_ENTRY = 0;
/** Where a caller goes that has inlined the function's guard. */
const REST_ENTRY = 1;

/** Ends a function by giving the call back to the interpreter. */
export function emitDecline(code: Code): void {
  code.get(RECORD).i32(DECLINED).access(Access.I32Store);
  code.i32(0).get(FUEL).access(Access.I32Store, FUEL_AT).i32(STOPPED).op(Op.Return);
}

export function emitDispatcher(code: Code, callees: [reference: number, index: number][]): void {
  emitSearch(code, SELECTOR, callees, ([reference, index]) => {
    code.get(SELECTOR).i32(reference).op(Op.I32Eq);
    code.if(() => code.get(FUEL).get(WINDOW).get(RECORD).i32(ROOT_ENTRY).call(index).op(Op.Return));
  });
  emitDecline(code);
}

/** Runs the last of the sorted cases whose key is at most the local's unsigned value, or the first. */
function emitSearch<Case extends [key: number, value: number]>(
  code: Code,
  local: number,
  cases: Case[],
  emit: (found: Case) => void,
): void {
  if (cases.length <= 1) return cases.forEach(emit);
  const middle = cases.length >> 1;
  code.get(local).i32(cases[middle][0]).op(Op.I32LtU);
  code.if(
    () => emitSearch(code, local, cases.slice(0, middle), emit),
    () => emitSearch(code, local, cases.slice(middle), emit),
  );
}

function siteAt({ address, level, returns }: Block, owed: number): Site {
  return { address, level, returns, owed };
}

export class RegionEmitter {
  readonly #locals = new Map<number, number>();
  readonly #scratch: [number, number];
  /** The slots that are dirty at the point being emitted. */
  #dirty: Slots = 0n;

  constructor(
    private readonly code: Code,
    private readonly region: Region,
    private readonly flow: Flow,
    private readonly linkage: Linkage,
  ) {
    this.#scratch = [code.local(ValueType.I32), code.local(ValueType.I32)];
  }

  emit(): void {
    const { entries, live } = this.flow;
    const nodeOf = (block: number): number => entries.length + block;
    const successors = [
      ...entries.map((block) => [nodeOf(block)]),
      ...this.region.blocks.map((block) => block.successors.map(nodeOf)),
    ];
    const { code } = this;
    code.get(RECORD).i32(FLOOR).op(Op.I32LtS);
    code.if(() => emitDecline(code));
    emitControlFlow(code, { successors, entries: [...entries.keys()] }, SELECTOR, (node, jump) => {
      if (node >= entries.length) {
        return this.#emitBlock(node - entries.length, (block) => jump(nodeOf(block)));
      }
      this.#load(live[entries[node]]);
      jump(nodeOf(entries[node]));
    });
  }

  #emitBlock(index: number, jump: Jump): void {
    const { code, flow } = this;
    const block = this.region.blocks[index];
    const { body, returns, call } = block;
    this.#dirty = flow.dirty[index];
    let site = siteAt(block, flow.owed[index]);
    if (flow.checks.has(index)) {
      code.get(FUEL).i32(flow.reserves[index]).op(Op.I32LtS);
      code.if(() => this.#stop(site));
    }

    for (const placed of body) {
      const scope = this.#scopeOf(site);
      // What follows a breakpoint is still compiled, since a later loop may be entered directly.
      if (placed.isBreakpoint) scope.stop();
      this.#emitEffect(scope, placed);
      this.#dirty |= writesOf(placed);
      if (placed === body.at(-1) && block.ending !== "stop") {
        if (call) return this.#emitCall(block, call, site, jump);
        return this.#emitEnding(index, placed, site, jump);
      }
      site = { address: placed.step.next, level: levelAfter(placed), returns, owed: site.owed + 1 };
    }
    // A block that calls the rest of a function has no instructions.
    if (call) this.#emitCall(block, call, site, jump);
    else this.#stop(site);
  }

  /** All that an instruction does to registers and memory. */
  #emitEffect(scope: Scope, { step }: Placed): void {
    const { code, localOf } = scope;
    switch (step.action) {
      case Action.Set:
        emitValue(scope, step);
        code.set(localOf(step.register));
        break;
      case Action.Enter:
        code.get(localOf(WINDOW_STEP + FRAME_POINTER)).i32(4 * step.terms[0].operand);
        code.op(Op.I32Sub).set(localOf(WINDOW_STEP + STACK_POINTER));
        break;
      case Action.Copy:
        code.get(localOf(step.register));
        emitValue(scope, step);
        code.i32(step.count).call(this.linkage.copy).op(Op.I32Eqz).if(scope.stop);
        break;
      default:
        emitStore(scope, step);
    }
  }

  #emitEnding(index: number, last: Placed, site: Site, jump: Jump): void {
    const { code, flow } = this;
    const block = this.region.blocks[index];
    const { successors } = block;
    const scope = this.#scopeOf(site);
    const [value] = this.#scratch;
    const goTo = (target: number): void => {
      this.#writeBack(this.#dirty & ~flow.dirty[target] & ~flow.overwritten[target]);
      this.#load(flow.live[target] & flow.parked[index]);
      this.#pay(site.owed + 1 - flow.owed[target]);
      jump(target);
    };

    switch (block.ending) {
      case "branch":
        emitValue(scope, last.step);
        code.if(() => goTo(successors[1]));
        return goTo(successors[0]);
      case "switch":
        emitValue(scope, last.step);
        emitSearch(code.set(value), value, [...successors.entries()], ([, target]) => goTo(target));
        return void code.op(Op.Unreachable);
      case "lookUp": {
        const { blocks } = this.region;
        const cases = successors.map((target): [number, number] => [
          blocks[target].address,
          target,
        ]);
        emitValue(scope, last.step);
        emitSearch(code.set(value), value, cases, ([reference, target]) => {
          code
            .get(value)
            .i32(reference)
            .op(Op.I32Eq)
            .if(() => goTo(target));
        });
        return scope.stop();
      }
      case "return":
        // Only the engine reads this record: it has no native caller, so the interpreter returns.
        this.#writeBack(this.#dirty);
        this.#record({ ...site, owed: -1 });
        this.#pay(site.owed + 1);
        return void code.get(FUEL).op(Op.Return);
      default:
        return goTo(successors[0]);
    }
  }

  #emitCall({ body, successors: [next] }: Block, call: NativeCall, site: Site, jump: Jump): void {
    const { code, flow } = this;
    const { callees, dispatcher } = this.linkage;
    const callee = call.root === undefined ? dispatcher : callees.get(call.root);
    this.#writeBack(this.#dirty);
    this.#dirty = 0n;
    if (callee === undefined) return this.#stop(site);

    const ownSteps = call.isOfRest ? 0 : 1;
    this.#pay(site.owed + ownSteps);
    const [rise, drop] = [4 * slotOf(call.level, 0), RECORD_SIZE * depthOf(call)];
    code.get(FUEL).get(WINDOW).i32(rise).op(Op.I32Add).get(RECORD).i32(drop).op(Op.I32Sub);
    if (call.root === undefined) emitValue(this.#scopeOf(site), body[body.length - 1].step);
    else code.i32(call.isOfRest ? REST_ENTRY : ROOT_ENTRY);

    // STOPPED is below every reserve, so one comparison finds both reasons not to go on.
    code.call(callee).tee(FUEL).i32(flow.reserves[next]).op(Op.I32LtS);
    code.if(() => {
      code.get(FUEL).i32(STOPPED).op(Op.I32Eq);
      code.if(() => {
        this.#record({ ...site, owed: -ownSteps, callee: call });
        code.i32(STOPPED).op(Op.Return);
      });
      this.#stop(siteAt(this.region.blocks[next], 0));
    });
    this.#load(flow.live[next]);
    this.#pay(-flow.owed[next]);
    jump(next);
  }

  /** Takes steps from the fuel, or gives some back where a path meets one that owes more. */
  #pay(steps: number): void {
    if (steps !== 0) this.code.get(FUEL).i32(steps).op(Op.I32Sub).set(FUEL);
  }

  #scopeOf(site: Site): Scope {
    return {
      code: this.code,
      localOf: (register) => this.#localOf(slotOf(site.level, register)),
      stop: () => this.#stop(site),
      scratch: this.#scratch,
      dataAt: this.linkage.dataAt,
    };
  }

  #stop(site: Site): void {
    this.#writeBack(this.#dirty);
    this.#record(site);
    this.code.i32(0).get(FUEL).access(Access.I32Store, FUEL_AT).i32(STOPPED).op(Op.Return);
  }

  #record(site: Site): void {
    const index = this.linkage.sites.push(site) - 1;
    this.code.get(RECORD).i32(index).access(Access.I32Store);
  }

  #writeBack(slots: Slots): void {
    for (const slot of listSlots(slots)) {
      this.code
        .get(WINDOW)
        .get(this.#localOf(slot))
        .access(Access.I32Store, 4 * slot);
    }
  }

  #load(slots: Slots): void {
    for (const slot of listSlots(slots)) {
      this.code
        .get(WINDOW)
        .access(Access.I32Load, 4 * slot)
        .set(this.#localOf(slot));
    }
  }

  #localOf(slot: number): number {
    const local = this.#locals.get(slot) ?? this.code.local(ValueType.I32);
    this.#locals.set(slot, local);
    return local;
  }
}

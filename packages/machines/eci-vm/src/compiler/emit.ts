import { Access, emitControlFlow, Op, ValueType } from "@vm/wasm";
import type { Code, Jump } from "@vm/wasm";
import { FRAME_POINTER, STACK_POINTER, WINDOW_STEP } from "../machine/resources.js";
import { Action } from "../machine/step.js";
import { emitStore, emitValue, type Scope } from "./expression.js";
import { listSlots, slotOf, writesOf, type Flow, type Slots } from "./flow.js";
import { emitDecline, emitSearch, type Linkage } from "./linkage.js";
import { FUEL, REST_ENTRY, ROOT_ENTRY, SELECTOR, WINDOW } from "./linkage.js";
import { levelAfter, type Block, type NativeCall, type Placed, type Region } from "./region.js";
import { CEILING_AT, RECORDS_AT, STOPPED, type Site } from "./transfer.js";

function siteAt({ address, level, returns }: Block, owed: number): Site {
  return { address, level, returns, owed };
}

export class RegionEmitter {
  readonly #locals = new Map<number, number>();
  readonly #scratch: [number, number];
  /** The local that has the ceiling as it was when the function was called. */
  readonly #ceiling: number;
  /** The slots that are dirty at the point being emitted. */
  #dirty: Slots = 0n;

  constructor(
    private readonly code: Code,
    private readonly region: Region,
    private readonly flow: Flow,
    private readonly linkage: Linkage,
  ) {
    this.#scratch = [code.local(ValueType.I32), code.local(ValueType.I32)];
    this.#ceiling = code.local(ValueType.I32);
  }

  emit(): void {
    const { entries, live } = this.flow;
    const nodeOf = (block: number): number => entries.length + block;
    const successors = [
      ...entries.map((block) => [nodeOf(block)]),
      ...this.region.blocks.map((block) => block.successors.map(nodeOf)),
    ];
    const { code } = this;
    // The mask changes nothing, but V8 keeps two copies of a parameter that is used as an address.
    code.get(WINDOW).i32(-4).op(Op.I32And).set(WINDOW);
    code.get(WINDOW).i32(0).access(Access.I32Load, CEILING_AT).tee(this.#ceiling).op(Op.I32GtS);
    code.if(() => emitDecline(code, this.linkage));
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
      if (!placed.isRepeated) this.#emitEffect(scope, placed);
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
        code
          .i32(RECORDS_AT)
          .i32(this.#indexOf({ ...site, owed: -1 }))
          .access(Access.I32Store);
        this.#pay(site.owed + 1);
        return void code.get(FUEL).op(Op.Return);
      default:
        return goTo(successors[0]);
    }
  }

  #emitCall({ body, successors: [next] }: Block, call: NativeCall, site: Site, jump: Jump): void {
    const { code, flow } = this;
    const { callees, dispatcher, recorder } = this.linkage;
    const callee = call.root === undefined ? dispatcher : callees.get(call.root);
    this.#writeBack(this.#dirty);
    this.#dirty = 0n;
    if (callee === undefined) return this.#stop(site);

    const ownSteps = call.isOfRest ? 0 : 1;
    this.#pay(site.owed + ownSteps);
    // Where the control stack grows by more than the windows do, the ceiling makes up for it.
    const excess = call.returns.length - call.level;
    if (excess > 0) this.#lowerCeiling(excess);
    const rise = 4 * slotOf(call.level, 0);
    code.get(FUEL).get(WINDOW).i32(rise).op(Op.I32Add);
    if (call.root === undefined) emitValue(this.#scopeOf(site), body[body.length - 1].step);
    else code.i32(call.isOfRest ? REST_ENTRY : ROOT_ENTRY);

    // STOPPED is below every reserve, so one comparison finds both reasons not to go on.
    code.call(callee).tee(FUEL).i32(flow.reserves[next]).op(Op.I32LtS);
    code.if(() => {
      const unwinding = this.#indexOf({ ...site, owed: -ownSteps, callee: call });
      const outOfFuel = this.#indexOf(siteAt(this.region.blocks[next], 0));
      code.get(FUEL).i32(unwinding).i32(outOfFuel);
      code.get(FUEL).i32(STOPPED).op(Op.I32Eq).op(Op.Select);
      code.call(recorder).op(Op.Return);
    });
    if (excess > 0) this.#lowerCeiling(0);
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
    this.code.get(FUEL).i32(this.#indexOf(site)).call(this.linkage.recorder).op(Op.Return);
  }

  #indexOf(site: Site): number {
    return this.linkage.sites.push(site) - 1;
  }

  /** Puts the ceiling this many windows below where the function found it. */
  #lowerCeiling(windows: number): void {
    const drop = 4 * slotOf(windows, 0);
    this.code.i32(0).get(this.#ceiling).i32(drop).op(Op.I32Sub).access(Access.I32Store, CEILING_AT);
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

import type { Image } from "../machine/image.js";
import { Action, switchTargets, windowChange, type Step } from "../machine/step.js";
import { Inliner } from "./inliner.js";
import * as limits from "./limits.js";
import type { Context } from "./transfer.js";

/** An instruction, and the window that it sees. */
export interface Placed {
  step: Step;
  level: number;
  /** Whether compiled code stops in front of it. */
  isBreakpoint: boolean;
  /** Whether it is an ENTER that need not set the stack pointer. */
  isRepeated: boolean;
}

/** How a block ends. With `stop`, the interpreter runs the instruction that follows it. */
export type Ending = "stop" | "jump" | "branch" | "switch" | "lookUp" | "call" | "return";

/** Instructions that run in a row. One address has a block for each context that reaches it. */
export interface Block extends Context {
  address: number;
  body: Placed[];
  ending: Ending;
  successors: number[];
  /** For a block that ends in a native call. */
  call?: NativeCall;
}

/** A call of a region, with the context that the region starts in. */
export interface NativeCall extends Context {
  /** The region's first address. An indirect call has none. */
  root?: number;
  /** Whether the CALL and the function's guard have been inlined, so that only the rest is called. */
  isOfRest: boolean;
}

/** What becomes one WebAssembly function: the code that a root reaches without a native call. */
export interface Region {
  /** The first is the root's. */
  blocks: Block[];
  /**
   * The other ways in. If the root's guard is inlined, the rest of its function comes first.
   * The others follow a system call, and the interpreter hands back at them.
   */
  resumptions: number[];
  size: number;
}

/** What finding regions needs of the whole program. */
export interface Survey {
  image: Image;
  breakpoints: ReadonlySet<number>;
  /** The addresses that something jumps to. */
  leaders: ReadonlySet<number>;
  /** The code references that a JMPR reaches without leaving compiled code, in order. */
  localReferences: number[];
  /** Where a region has been cut off for its size. Later ones end there too, and so overlap less. */
  cuts: Set<number>;
  /** Asks for a region at an address. */
  addRoot(address: number): void;
  addReferenceRoots(): void;
}

export function levelAfter({ step, level }: Placed): number {
  return level + windowChange(step);
}

export function findRegion(survey: Survey, root: number): Region {
  return new RegionFinder(survey, root).find();
}

class RegionFinder {
  readonly #region: Region = { blocks: [], resumptions: [], size: 0 };
  readonly #indexes = new Map<string, number>();
  /** The calls that stand in for the rest of a function, by the key of its first block. */
  readonly #rests = new Map<string, NativeCall>();
  readonly #inliner: Inliner;

  constructor(
    private readonly survey: Survey,
    private readonly root: number,
  ) {
    this.#inliner = new Inliner(survey.image, root);
  }

  find(): Region {
    const { blocks } = this.#region;
    this.#blockAt(this.root, { level: 0, returns: [] });
    for (const block of blocks) {
      const call = this.#rests.get(keyOf(block.address, block));
      if (call) this.#endInCall(block, call);
      else this.#fill(block);
    }
    return this.#region;
  }

  #blockAt(address: number, { level, returns }: Context): number {
    const key = keyOf(address, { level, returns });
    let index = this.#indexes.get(key);
    if (index === undefined) {
      const block: Block = { address, level, returns, body: [], ending: "stop", successors: [] };
      index = this.#region.blocks.push(block) - 1;
      this.#indexes.set(key, index);
    }
    this.#region.size++;
    return index;
  }

  #fill(block: Block): void {
    const { survey } = this;
    const { returns } = block;
    let { address, level } = block;
    do {
      const isRoot = address === this.root;
      const isFull = this.#region.size >= limits.MAX_REGION_STEPS;
      if (isFull) survey.cuts.add(address);
      if (isFull || (survey.cuts.has(address) && !isRoot)) return survey.addRoot(address);
      const isBreakpoint = survey.breakpoints.has(address);
      const placed = { step: survey.image.at(address), level, isBreakpoint, isRepeated: false };
      if (!this.#canCompile(placed, returns)) return this.#resumeAfter(placed, returns);
      block.body.push(placed);
      this.#region.size++;
      level = levelAfter(placed);
      if (this.#follow(block, placed.step, { level, returns })) return;
      address = placed.step.next;
    } while (!survey.leaders.has(address));
    block.ending = "jump";
    block.successors = [this.#blockAt(address, { level, returns })];
  }

  #canCompile(placed: Placed, returns: readonly number[]): boolean {
    const { image } = this.survey;
    const { step } = placed;
    const level = levelAfter(placed);
    switch (step.action) {
      case Action.Branch:
      case Action.Jump:
      case Action.Call:
        return image.isStart(step.target);
      case Action.Switch:
        return (
          step.count < limits.MAX_TARGETS && switchTargets(step).every((at) => image.isStart(at))
        );
      case Action.Return:
      case Action.LeaveAndReturn:
        // A native caller takes its window to be the one that it called with.
        return returns.length > 0 ? level >= 0 : level === 0;
      case Action.Syscall:
      case Action.Illegal:
        return false;
      default:
        return level >= 0 && level <= limits.MAX_LEVEL;
    }
  }

  #resumeAfter({ step, level }: Placed, returns: readonly number[]): void {
    if (step.action === Action.Syscall && returns.length === 0) {
      this.#region.resumptions.push(this.#blockAt(step.next, { level, returns }));
    } else if (step.action !== Action.Illegal) {
      this.survey.addRoot(step.next);
    }
  }

  /** Ends the block if the step passes control on, and says whether it did. */
  #follow(block: Block, step: Step, context: Context): boolean {
    const { survey } = this;
    const { level, returns } = context;
    const end = (ending: Ending, targets: number[], then = context): true => {
      block.ending = ending;
      block.successors = targets.map((target) => this.#blockAt(target, then));
      return true;
    };

    switch (step.action) {
      case Action.Branch:
        return end("branch", [step.next, step.target]);
      case Action.Jump:
        return end("jump", [step.target]);
      case Action.Switch:
        return end("switch", switchTargets(step));
      case Action.JumpIndirect:
        survey.addReferenceRoots();
        return end("lookUp", survey.localReferences);
      case Action.CallIndirect:
        survey.addReferenceRoots();
        this.#endInCall(block, { level, returns: [...returns, step.next], isOfRest: false });
        return true;
      case Action.Call: {
        const callee = { level, returns: [...returns, step.next] };
        survey.addRoot(step.target);
        if (this.#inline(step.target, callee)) return end("jump", [step.target], callee);
        this.#endInCall(block, { ...callee, root: step.target, isOfRest: false });
        return true;
      }
      case Action.Return:
      case Action.LeaveAndReturn:
        return returns.length > 0
          ? end("jump", returns.slice(-1), { level, returns: returns.slice(0, -1) })
          : end("return", []);
      default:
        return false;
    }
  }

  #endInCall(block: Block, call: NativeCall): void {
    const { level, returns } = call;
    block.ending = "call";
    block.call = call;
    block.successors = [
      this.#blockAt(returns[returns.length - 1], { level, returns: returns.slice(0, -1) }),
    ];
  }

  /** Says whether the callee's code, or at least its guard, is to be part of the region. */
  #inline(root: number, callee: Context): boolean {
    if (this.#inliner.takeWhole(root, callee)) return true;
    const rest = this.#inliner.takeGuard(root, callee)?.rest;
    if (!rest) return false;
    if (this.#rests.size === 0) {
      const entry = this.#blockAt(rest.address, { level: rest.level, returns: [] });
      this.#region.resumptions.unshift(entry);
    }
    const key = keyOf(rest.address, { ...callee, level: callee.level + rest.level });
    this.#rests.set(key, { ...callee, root, isOfRest: true });
    return true;
  }
}

function keyOf(address: number, { level, returns }: Context): string {
  return `${address} ${level} ${returns.join()}`;
}

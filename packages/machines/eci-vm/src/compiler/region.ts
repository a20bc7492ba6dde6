import type { Image } from "../machine/image.js";
import { Action, switchTargets, windowChange, type Step } from "../machine/step.js";
import * as limits from "./limits.js";
import type { Context } from "./transfer.js";

/** An instruction, and the window that it sees. */
export interface Placed {
  step: Step;
  level: number;
  /** Whether compiled code stops in front of it. */
  isBreakpoint: boolean;
}

/** How a block ends. With `stop`, the interpreter runs the instruction that follows it. */
export type Ending = "stop" | "jump" | "branch" | "switch" | "lookUp" | "call" | "return";

/** Instructions that run in a row. One address has a block for each context that reaches it. */
export interface Block extends Context {
  address: number;
  body: Placed[];
  ending: Ending;
  successors: number[];
}

/** What becomes one WebAssembly function: the code that a root reaches without a native call. */
export interface Region {
  /** The first is the root's. */
  blocks: Block[];
  /** The blocks that follow a system call, at which the interpreter hands back. */
  resumptions: number[];
  size: number;
}

/** How many instructions a function has, and how many of them are direct calls. */
export interface Shape {
  size: number;
  calls: number;
}

/** What finding regions needs of the whole program. */
export interface Survey {
  image: Image;
  breakpoints: ReadonlySet<number>;
  /** The addresses that something jumps to. */
  leaders: ReadonlySet<number>;
  /** The code references that a JMPR reaches without leaving compiled code, in order. */
  localReferences: number[];
  /** The function at an address, if it is short and plain enough to inline. */
  measure(address: number): Shape | undefined;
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
  return new RegionFinder(survey).find(root);
}

class RegionFinder {
  readonly #region: Region = { blocks: [], resumptions: [], size: 0 };
  readonly #indexes = new Map<string, number>();
  /** How much each call inside an inlined one may have inlined, by the open return addresses. */
  readonly #allowances = new Map<string, number>();
  #inlined = 0;

  constructor(private readonly survey: Survey) {}

  find(root: number): Region {
    this.#blockAt(root, { level: 0, returns: [] });
    for (const block of this.#region.blocks) this.#fill(block);
    return this.#region;
  }

  #blockAt(address: number, { level, returns }: Context): number {
    const key = `${address} ${level} ${returns.join()}`;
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
      const isRoot = address === this.#region.blocks[0].address;
      const isFull = this.#region.size >= limits.MAX_REGION_STEPS;
      if (isFull) survey.cuts.add(address);
      if (isFull || (survey.cuts.has(address) && !isRoot)) return survey.addRoot(address);
      const isBreakpoint = survey.breakpoints.has(address);
      const placed = { step: survey.image.at(address), level, isBreakpoint };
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
        return end("call", [step.next]);
      case Action.Call:
        survey.addRoot(step.target);
        return this.#shouldInline(step, context)
          ? end("jump", [step.target], { level, returns: [...returns, step.next] })
          : end("call", [step.next]);
      case Action.Return:
      case Action.LeaveAndReturn:
        return returns.length > 0
          ? end("jump", returns.slice(-1), { level, returns: returns.slice(0, -1) })
          : end("return", []);
      default:
        return false;
    }
  }

  /** An inlined function's calls share its allowance equally, so that a recursion unrolls evenly. */
  #shouldInline({ target, next }: Step, { level, returns }: Context): boolean {
    if (returns.length === limits.MAX_INLINE_DEPTH || level === limits.MAX_LEVEL) return false;
    const shape = this.survey.measure(target);
    const allowance = this.#allowances.get(returns.join()) ?? limits.MAX_INLINED_PER_CALL;
    const isRecursion = target === this.#region.blocks[0].address;
    const most = isRecursion ? limits.MAX_INLINED_IN_RECURSION : limits.MAX_INLINED_PER_REGION;
    if (!shape || shape.size > Math.min(allowance, most - this.#inlined)) return false;
    this.#inlined += shape.size;
    this.#allowances.set([...returns, next].join(), (allowance - shape.size) / shape.calls);
    return true;
  }
}

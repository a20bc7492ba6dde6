import { CallField, STEP_WORDS, type Bytecode } from "./bytecode.js";
import { load, store } from "./cells.js";
import { runEffect } from "./effects.js";
import { isCounted, Opcode } from "./image.js";
import type { State } from "./state.js";
import { Tag, TAG_MASK } from "./values.js";

export enum Exit {
  /** The run can go on. */
  Paused,
  /** The next step has a breakpoint. */
  AtBreakpoint,
  /** `main` is returning. */
  Halted,
  /** The next step cannot run. It has used its fuel and changed nothing; `diagnose` says why. */
  Faulted,
}

/**
 * The reference engine. It runs until the state's fuel is gone, or until the fuel is down to
 * `floor` and the next address is marked in `entries`. It may also pause earlier.
 */
export function interpret(
  state: State,
  bytecode: Bytecode,
  floor: number,
  entries: Uint8Array,
): Exit {
  const { words: code, longs: constants, calls: callFacts } = bytecode;
  const { slots, heap, calls } = state;
  const { longs, floats, words, metas } = slots;
  const { maxCallDepth } = state.limits;
  let { pc, base, fuel } = state;
  let exit = Exit.Faulted;

  run: while (true) {
    const at = pc * STEP_WORDS;
    const op: Opcode = code[at];
    if (fuel <= floor && (fuel > 0 ? entries[pc] !== 0 : isCounted(op))) {
      exit = Exit.Paused;
      break;
    }
    fuel--;
    const dest = (base + code[at + 1]) | 0;
    const a = (base + code[at + 2]) | 0;
    const b = (base + code[at + 3]) | 0;

    switch (op) {
      case Opcode.Mark:
      case Opcode.ConstInt:
        if (op === Opcode.Mark) fuel++;
        longs[dest] = constants[2 * pc + 1];
        metas[dest] = Tag.Int;
        break;
      case Opcode.ConstFloat:
        longs[dest] = constants[2 * pc + 1];
        metas[dest] = Tag.Float;
        break;
      case Opcode.ConstWord:
        words[dest] = code[at + 2];
        metas[dest] = code[at + 3];
        break;
      case Opcode.Undef:
        metas[dest] = Tag.Undef;
        break;
      case Opcode.Remember:
      case Opcode.Copy:
        if (op === Opcode.Remember) fuel++;
        else if (metas[a] === Tag.Unset) break run;
        longs[dest] = longs[a];
        words[dest] = words[a];
        metas[dest] = metas[a];
        break;

      case Opcode.Add:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        longs[dest] = BigInt.asIntN(64, longs[a] + longs[b]);
        metas[dest] = Tag.Int;
        break;
      case Opcode.Sub:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        longs[dest] = BigInt.asIntN(64, longs[a] - longs[b]);
        metas[dest] = Tag.Int;
        break;
      case Opcode.Mul:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        longs[dest] = BigInt.asIntN(64, longs[a] * longs[b]);
        metas[dest] = Tag.Int;
        break;
      case Opcode.Div:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int || longs[b] === 0n) break run;
        longs[dest] = BigInt.asIntN(64, longs[a] / longs[b]);
        metas[dest] = Tag.Int;
        break;
      case Opcode.Eq:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        words[dest] = longs[a] === longs[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.Lt:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        words[dest] = longs[a] < longs[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.Gt:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        words[dest] = longs[a] > longs[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.Le:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        words[dest] = longs[a] <= longs[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.Ge:
        if (metas[a] !== Tag.Int || metas[b] !== Tag.Int) break run;
        words[dest] = longs[a] >= longs[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;

      case Opcode.Not:
        if (metas[a] !== Tag.Bool) break run;
        words[dest] = words[a] ^ 1;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.And:
      case Opcode.Or: {
        // brili does not look at the second argument when the first one decides.
        const decider = words[a] === (op === Opcode.Or ? 1 : 0) ? a : b;
        if (metas[a] !== Tag.Bool || metas[decider] !== Tag.Bool) break run;
        words[dest] = words[decider];
        metas[dest] = Tag.Bool;
        break;
      }

      case Opcode.FloatAdd:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        floats[dest] = floats[a] + floats[b];
        metas[dest] = Tag.Float;
        break;
      case Opcode.FloatSub:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        floats[dest] = floats[a] - floats[b];
        metas[dest] = Tag.Float;
        break;
      case Opcode.FloatMul:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        floats[dest] = floats[a] * floats[b];
        metas[dest] = Tag.Float;
        break;
      case Opcode.FloatDiv:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        floats[dest] = floats[a] / floats[b];
        metas[dest] = Tag.Float;
        break;
      case Opcode.FloatEq:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        words[dest] = floats[a] === floats[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.FloatLt:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        words[dest] = floats[a] < floats[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.FloatGt:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        words[dest] = floats[a] > floats[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.FloatLe:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        words[dest] = floats[a] <= floats[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.FloatGe:
        if (metas[a] !== Tag.Float || metas[b] !== Tag.Float) break run;
        words[dest] = floats[a] >= floats[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;

      case Opcode.CharEq:
        if (metas[a] !== Tag.Char || metas[b] !== Tag.Char) break run;
        words[dest] = words[a] === words[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.CharLt:
        if (metas[a] !== Tag.Char || metas[b] !== Tag.Char) break run;
        words[dest] = words[a] < words[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.CharGt:
        if (metas[a] !== Tag.Char || metas[b] !== Tag.Char) break run;
        words[dest] = words[a] > words[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.CharLe:
        if (metas[a] !== Tag.Char || metas[b] !== Tag.Char) break run;
        words[dest] = words[a] <= words[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;
      case Opcode.CharGe:
        if (metas[a] !== Tag.Char || metas[b] !== Tag.Char) break run;
        words[dest] = words[a] >= words[b] ? 1 : 0;
        metas[dest] = Tag.Bool;
        break;

      case Opcode.PointerAdd:
        if ((metas[a] & TAG_MASK) !== Tag.Pointer || metas[b] !== Tag.Int) break run;
        longs[dest] = BigInt.asIntN(64, longs[a] + longs[b]);
        words[dest] = words[a];
        metas[dest] = metas[a];
        break;
      case Opcode.Load:
        if (!load(heap, slots, dest, a)) break run;
        break;
      case Opcode.Store:
        if (!store(heap, slots, a, b)) break run;
        break;

      case Opcode.Nop:
        break;
      case Opcode.Jump:
        pc = code[at + 1];
        continue;
      case Opcode.Branch:
        if (metas[a] !== Tag.Bool) break run;
        pc = words[a] === 0 ? code[at + 3] : code[at + 1];
        continue;

      case Opcode.Call: {
        if (state.speculations > 0 || calls.length >= maxCallDepth) break run;
        const facts = code[at + 2];
        const frame = base + callFacts[facts + CallField.CallerSize];
        const top = frame + callFacts[facts + CallField.CalleeSize];
        if (top > slots.length) {
          if (!state.reserve(top)) break run;
          // The call is tried again with the new arrays.
          fuel++;
          exit = Exit.Paused;
          break run;
        }
        let slot = frame;
        const count = callFacts[facts + CallField.ArgumentCount];
        for (let fact = facts + CallField.Arguments; slot < frame + count; slot++, fact += 2) {
          const argument = base + callFacts[fact];
          if ((callFacts[fact + 1] & (1 << (metas[argument] & TAG_MASK))) === 0) break run;
          longs[slot] = longs[argument];
          words[slot] = words[argument];
          metas[slot] = metas[argument];
        }
        while (slot < top) metas[slot++] = Tag.Unset;
        calls.push(pc);
        base = frame;
        pc = callFacts[facts + CallField.CalleeStart];
        continue;
      }
      case Opcode.End:
      case Opcode.Return:
      case Opcode.ReturnValue: {
        if (op === Opcode.End) fuel++;
        const meta = op === Opcode.ReturnValue ? metas[a] : Tag.Unset;
        if (state.speculations > 0 || (op === Opcode.ReturnValue && meta === Tag.Unset)) break run;
        if (calls.length === 0) {
          exit = Exit.Halted;
          break run;
        }
        const caller = calls[calls.length - 1];
        const call = caller * STEP_WORDS;
        if ((code[call + 3] & (1 << (meta & TAG_MASK))) === 0) break run;
        calls.pop();
        base -= callFacts[code[call + 2] + CallField.CallerSize];
        pc = caller;
        if (meta === Tag.Unset) break;
        const result = base + code[call + 1];
        longs[result] = longs[a];
        words[result] = words[a];
        metas[result] = meta;
        break;
      }

      case Opcode.Breakpoint:
        fuel++;
        exit = Exit.AtBreakpoint;
        break run;
      case Opcode.NoMain:
        fuel++;
        break run;
      default:
        state.pc = pc;
        state.base = base;
        if (!runEffect(state)) break run;
        pc = state.pc;
        if (state.slots === slots && !state.output.isFull) continue;
        exit = Exit.Paused;
        break run;
    }
    pc++;
  }

  state.pc = pc;
  state.base = base;
  state.fuel = fuel;
  return exit;
}

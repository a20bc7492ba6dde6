import type { ModuleBuilder } from "@vm/wasm";
import { Opcode } from "../../operations.js";
import { JUMP_SIZE } from "../execute.js";
import { Field, IDLE } from "../record.js";
import { NBR_LIVE } from "../rules.js";
import { defineDecode, defineFork, definePerform, live, wrap, zjmp } from "./execute.js";
import { add, choose, countOnes, define, equal, i32, increase, isZero } from "./language.js";
import { leave, less, loop, match, or, repeat, set, shiftLeft, subtract } from "./language.js";
import { u16, u8, unequal, when, xor, type Procedure } from "./language.js";
import { fieldsOf, game, headOf, recordAt, Region, setFor } from "./layout.js";
import { highestSlot, type Table } from "./processes.js";

const WORD_BITS = 32;

/**
 * The function takes the address of a word of this cycle's set, and its offset in the set. It gives
 * those processes their turns, and leaves in the word any that could not have one.
 *
 * A crowded game is nearly all copies of a few processes, which march in step. What a turn
 * reads from memory, and where it leads, depends only on a record's head: its pc, opcode and carry.
 * So that is worked out once for a run of processes with the same head, unless they write or fork.
 */
export function defineTakeWord(
  builder: ModuleBuilder,
  table: Table,
  hasBreakpoints: boolean,
): Procedure {
  const fork = defineFork(builder, table);
  const decode = defineDecode(builder);
  const perform = definePerform(builder);

  return define(builder, 2, (variables) => {
    const [at, word, waiting, slot, record, pc, opcode, scratch] = variables;
    /** `rest` may yet march with this process, and `marched` are the bits of all that have. */
    const [rest, marched] = variables;
    /** What the turn leaves in each record: a head, a cycle in one more field, and any result. */
    const [head, nextHead, nextOpcode, due, stamp, stampField, performs] = variables;
    const process = fieldsOf(record);
    const [cycle, budget, lives] = [game("cycle"), game("budget"), game("lives")];

    const stop = [set(i32(at), waiting), set(game("cursor"), slot), leave()];
    const executeOther = when(
      or(equal(opcode, Opcode.Fork), equal(opcode, Opcode.Lfork)),
      [
        when(equal(game("count"), game("capacity")), stop),
        fork(record),
        increase(pc, JUMP_SIZE),
        set(rest, 0),
      ],
      [
        decode(pc, opcode),
        set(pc, game("end")),
        set(performs, game("isValid")),
        when(or(equal(opcode, Opcode.St), equal(opcode, Opcode.Sti)), [set(rest, 0)]),
      ],
    );
    const execute = [
      ...(hasBreakpoints ? [when(u8(pc, Region.Breakpoints), stop)] : []),
      when(less(budget, WORD_BITS), [when(isZero(budget), stop), set(rest, 0)]),
      match(
        opcode,
        [
          [Opcode.Zjmp, [zjmp(pc, process.carry)]],
          [Opcode.Live, [...live(pc, scratch), set(stampField, Field.LastLive)]],
        ],
        [executeOther],
      ),
      set(stamp, cycle),
    ];
    const read = [
      set(scratch, u16(shiftLeft(u8(pc, Region.Memory), 1), Region.Waits)),
      when(
        scratch,
        [set(nextOpcode, u8(pc, Region.Memory)), set(due, add(cycle, scratch))],
        [increase(pc)],
      ),
      set(stamp, due),
    ];
    const march = loop((stopIf) => [
      set(i32(record), nextHead),
      set(i32(add(record, stampField)), stamp),
      when(performs, [perform(record, wrap(head), opcode)]),
      stopIf(isZero(rest)),
      set(slot, highestSlot(word, rest)),
      set(record, recordAt(slot)),
      stopIf(unequal(i32(record), head)),
      set(rest, xor(rest, shiftLeft(1, slot))),
      set(marched, or(marched, shiftLeft(1, slot))),
    ]);
    const countLives = [
      set(scratch, add(lives, countOnes(marched))),
      set(lives, choose(less(scratch, NBR_LIVE), scratch, NBR_LIVE)),
    ];

    return [
      set(waiting, i32(at)),
      repeat(waiting, [
        set(slot, highestSlot(word, waiting)),
        set(marched, shiftLeft(1, slot)),
        set(rest, xor(waiting, marched)),
        set(record, recordAt(slot)),
        set(head, i32(record)),
        set(pc, process.pc),
        set(opcode, process.opcode),
        set(nextOpcode, IDLE),
        set(due, add(cycle, 1)),
        set(stampField, Field.Due),
        set(performs, 0),
        when(opcode, execute, read),
        set(nextHead, headOf(wrap(pc), nextOpcode, process.carry)),
        march,
        when(opcode, [set(budget, subtract(budget, countOnes(marched)))]),
        when(equal(opcode, Opcode.Live), countLives),
        set(scratch, add(setFor(due), word)),
        set(i32(scratch), or(i32(scratch), marched)),
        set(waiting, xor(waiting, marched)),
      ]),
      set(i32(at), 0),
    ];
  });
}

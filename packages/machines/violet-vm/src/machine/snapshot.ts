import type { Reader, Writer } from "@vm/binary";
import { decode } from "../decode.js";
import { framesOf } from "../model.js";
import { PLAYERS } from "./audio.js";
import { MAX_STEP_INSTRUCTIONS, MAX_TIME, TIMER_PERIOD } from "./clock.js";
import { MOTIONS, TURN_TIME } from "./ears.js";
import { StoredFrame } from "./frames.js";
import { createRabbit, DELAY_UNIT, SendState, type Rabbit } from "./rabbit.js";

/** Version 1 has no call sites. */
export const SNAPSHOT_VERSION = 2;

const BYTE = 0xff;
const WORD = 0xffff;
const LONG = 0xffffffff;
/** A sound or a delay may end after the last time that a machine reaches. */
const TIME = 2 * MAX_TIME;

/** Goes through a rabbit's state in the stored order, to write it or to read into it. */
interface Visitor {
  /** Is given the greatest value of each field. */
  numbers<Key extends string>(
    part: Record<NoInfer<Key>, number>,
    maxima: Record<Key, number>,
  ): void;
  array(values: Uint8Array | Uint16Array): void;
}

function visit(rabbit: Rabbit, version: number, visitor: Visitor): void {
  const { cpu } = rabbit;
  for (const values of [cpu.r, cpu.ram, cpu.stack, cpu.handlers]) visitor.array(values);
  visitor.numbers(cpu, { pc: WORD, w: BYTE, cc: BYTE, cmp1: BYTE, cmp2: BYTE, random: LONG });
  visitor.numbers(rabbit.clock, {
    time: TIME,
    nextStep: TIME,
    allowance: MAX_STEP_INSTRUCTIONS,
    timer: TIMER_PERIOD,
  });
  for (const led of rabbit.leds) {
    visitor.array(led.from);
    visitor.array(led.to);
    visitor.numbers(led, { start: TIME, steps: BYTE });
  }
  for (const ear of rabbit.ears) {
    visitor.numbers(ear, {
      motion: MOTIONS.length - 1,
      since: TIME,
      angle: TURN_TIME,
      counter: BYTE,
    });
  }
  visitor.numbers(rabbit.audio, {
    player: PLAYERS.length - 1,
    music: BYTE,
    end: TIME,
    volume: BYTE,
    masterVolume: BYTE,
  });
  visitor.numbers(rabbit.controls, { button: 1, switch: 2, seenButton: 1, seenSwitch: 2 });
  visitor.numbers(rabbit.network, {
    send: SendState.Full,
    value: WORD,
    subject: LONG,
    isPolling: 1,
    hasAnswer: 1,
    lastAnswer: TIME,
    interval: BYTE * DELAY_UNIT,
    nextPoll: TIME,
  });
  visitor.numbers(rabbit.script, { gestures: LONG, replies: LONG });
  visitor.array(rabbit.sources);
  visitor.array(rabbit.waitingSources);
  if (version > 1) visitor.array(cpu.callSites);
}

function keysOf<Key extends string>(record: Record<Key, number>): Key[] {
  return Object.keys(record) as Key[];
}

export function writeRabbit(writer: Writer, rabbit: Rabbit): void {
  visit(rabbit, SNAPSHOT_VERSION, {
    numbers(part, maxima) {
      for (const key of keysOf(maxima)) writer.u64(part[key], key);
    },
    array(values) {
      if (values instanceof Uint8Array) writer.bytes(values);
      else for (const value of values) writer.u16(value);
    },
  });
  for (const frame of [rabbit.running, rabbit.waiting]) {
    writer.sized32(() => frame && writer.bytes(frame.bytes));
  }
}

export function readRabbit(reader: Reader, version: number): Rabbit {
  const rabbit = createRabbit(0);
  visit(rabbit, version, {
    numbers(part, maxima) {
      for (const key of keysOf(maxima)) {
        part[key] = Number(reader.u64(key));
        if (part[key] <= maxima[key]) continue;
        const reason = `expected at most ${maxima[key]}, found ${part[key]}`;
        reader.fail("invalid", reason, reader.offset - 8, key);
      }
    },
    array(values) {
      if (values instanceof Uint8Array) values.set(reader.bytes(values.length));
      else values.set(values.map(() => reader.u16()));
    },
  });
  rabbit.running = reader.field("running", readFrame);
  rabbit.waiting = reader.field("waiting", readFrame);
  if (!rabbit.running && rabbit.clock.allowance > 0) {
    reader.fail("invalid", "a step is under way with no frame to run");
  }
  return rabbit;
}

function readFrame(reader: Reader): StoredFrame | undefined {
  const bytes = reader.bytes(reader.u32());
  const frame = bytes.length > 0 ? framesOf(decode(bytes)).at(0) : undefined;
  return frame && new StoredFrame(frame);
}

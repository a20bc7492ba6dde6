import { SOURCE_COUNT, type SourceUpdate, type VioletResponse } from "../model.js";
import type { Poll } from "../server/poll.js";
import { STEP_TIME } from "./clock.js";
import type { Emit } from "./events.js";
import { StoredFrame } from "./frames.js";
import { DELAY_UNIT, SendState, swapFrames, type Rabbit } from "./rabbit.js";

const FIRMWARE = 20;
const EXTENSION = "000000000000";
/** The server's name, its port and the serial's extension, none of which a program can see. */
const SETTINGS = [1, 2, 7];

export function beginPoll({ network }: Rabbit): void {
  network.isPolling = 1;
  if (network.send === SendState.Full) network.send = SendState.Sending;
}

export function pollOf({ network, running, waiting }: Rabbit, serial: string): Poll {
  return {
    serial,
    extension: EXTENSION,
    firmware: FIRMWARE,
    state: network.hasAnswer,
    running: running?.id ?? 0,
    ...(waiting && { waiting: waiting.id }),
    ...(network.send !== SendState.Ready && { sent: network.value, subject: network.subject }),
  };
}

/** Ends a poll, answered or not. A value that no server has confirmed goes with the next one. */
export function endPoll({ network, clock }: Rabbit): void {
  network.isPolling = 0;
  if (network.send === SendState.Full) return;
  network.nextPoll = clock.time + Math.max(network.interval, STEP_TIME);
}

export function obey(rabbit: Rabbit, { operations }: VioletResponse, emit: Emit): void {
  const { network } = rabbit;
  network.hasAnswer = 1;
  network.lastAnswer = rabbit.clock.time;
  if (network.send === SendState.Sending) network.send = SendState.Ready;

  let received: StoredFrame | undefined;
  for (const operation of operations) {
    if (operation.type === "delay") {
      network.interval = operation.units * DELAY_UNIT;
    } else if (operation.type === "sources") {
      updateSources(rabbit, operation);
    } else if (operation.type === "frame") {
      received = operation.id === 0 ? undefined : new StoredFrame(operation);
      rabbit.waiting = received;
    } else if (operation.type === "leave") {
      if (operation.id === rabbit.running?.id) swapFrames(rabbit, emit);
    } else if (!SETTINGS.includes(operation.code)) {
      // The firmware hangs up, and so never comes to the end of the response.
      received = undefined;
      break;
    }
  }
  const isDue = received && received === rabbit.waiting && received.transition !== 0;
  if (isDue || (!rabbit.running && rabbit.waiting)) swapFrames(rabbit, emit);
  endPoll(rabbit);
}

function updateSources(rabbit: Rabbit, { id, values }: SourceUpdate): void {
  const isRunning = id === rabbit.running?.id;
  if (!isRunning && id !== rabbit.waiting?.id) return;
  const sources = isRunning ? rabbit.sources : rabbit.waitingSources;
  for (const [index, value] of values.entries()) sources[index % SOURCE_COUNT] = value;
}

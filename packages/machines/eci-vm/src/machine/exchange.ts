import { isPromise, type HostPort } from "@vm/machine";
import { ERRORS, SYSTEM_CALLS } from "../system-numbers.js";
import type { EciHost, Message } from "./host.js";
import { LateAnswer } from "./late-answer.js";
import type { MessageBuffers } from "./messages.js";
import { OpenCall, type CallAnswer, type Caller } from "./open-call.js";
import type { State } from "./state.js";
import { Action } from "./step.js";

const ID_COUNT = 2 ** 16;
/** Leaves a question that has no answer yet. A timeline would record anything that it returned. */
const NOT_YET = /* @__PURE__ */ new Error("the host has not answered yet");

/**
 * The three system calls that reach the host. Each gives the value for R1, or undefined if the
 * client has to wait. An open promise is no part of the machine's state: it is kept here with the
 * call that it answers, wherever a timeline or a snapshot takes the machine meanwhile.
 */
export class Exchange {
  /** The messages that have been promised, by their index. */
  readonly #lateMessages = new Map<number, LateAnswer<Uint8Array | undefined>>();
  #lateCall: { call: OpenCall; answer: LateAnswer<number | undefined> } | undefined;

  constructor(
    private readonly caller: Caller,
    private readonly state: State,
    private readonly buffers: MessageBuffers,
    private readonly host: EciHost,
    private readonly port: HostPort,
  ) {}

  /** The promise whose outcome the next instruction takes, if there is one. */
  get pending(): Promise<void> | undefined {
    if (this.#lateCall?.call.isCurrent()) return this.#lateCall.answer.settled;
    const { image, pc, receivedCount } = this.state;
    if (!image.isStart(pc)) return undefined;
    const { action, terms } = image.at(pc);
    const isReceiving = action === Action.Syscall && terms[0].operand === SYSTEM_CALLS.SYS_GETMSG;
    return isReceiving ? this.#lateMessages.get(receivedCount)?.settled : undefined;
  }

  putMessage(address: number): number {
    const { state, host } = this;
    const message = this.buffers.read(address);
    if (!message) return ERRORS.EINVAL;
    const assignedId = state.sentCount % ID_COUNT;
    const offer = (): unknown => {
      const answer: unknown = host.putMessage?.({ ...message, assignedId });
      // A promise is left for the port to refuse.
      return isPromise(answer) ? answer : answer !== false;
    };
    if (!this.port.ask("putMessage", offer)) return ERRORS.ERRSYSCALLMSGQUEUE;
    state.sentCount++;
    return assignedId;
  }

  getMessage(): number | undefined {
    const bytes = this.port.take("getMessage", () => this.#nextMessage());
    if (!bytes) return undefined;
    this.state.receivedCount++;
    return this.buffers.deliver(bytes);
  }

  syncCall(): number | undefined {
    let answer: CallAnswer;
    try {
      answer = this.port.ask("syncCall", () => this.#answerCall());
    } catch (error) {
      if (error === NOT_YET) return undefined;
      throw error;
    }
    for (const { address, bytes } of answer.writes) {
      this.state.memory.range(address, bytes.length).set(bytes);
    }
    return answer.result;
  }

  /** Is told before a restore, or the edit of a register, either of which may leave an open call. */
  beforeLeaving(): void {
    this.#lateCall?.call.detach();
  }

  /** Is told before memory is edited. An open call stands if the host has read none of it. */
  beforeStore(address: number, length: number): void {
    const call = this.#lateCall?.call;
    if (!call) return;
    const stands = !this.port.isReplaying && call.isCurrent() && !call.hasRead(address, length);
    if (stands) call.attach();
    else call.detach();
  }

  /** A message is encoded here, so that one which does not fit never enters a timeline's stream. */
  #nextMessage(): Uint8Array | undefined {
    const index = this.state.receivedCount;
    const late = this.#lateMessages.get(index);
    if (late) {
      if (late.collect) this.#lateMessages.delete(index);
      return late.collect?.();
    }
    const encode = (message: Partial<Message> | undefined): Uint8Array | undefined =>
      message ? this.buffers.encode(message) : undefined;
    const given = this.host.getMessage?.(index);
    if (!isPromise(given)) return encode(given);
    this.#lateMessages.set(index, new LateAnswer(Promise.resolve(given).then(encode)));
    return undefined;
  }

  #answerCall(): CallAnswer {
    const late = this.#lateCall;
    this.#lateCall = undefined;
    if (late?.call.isCurrent()) {
      late.call.attach();
      if (late.answer.collect) return late.call.close(late.answer.collect());
      this.#lateCall = late;
      throw NOT_YET;
    }
    const call = new OpenCall(this.caller, this.state);
    const given = this.host.syncCall?.(call.describe());
    if (!isPromise(given)) return call.close(given);
    this.#lateCall = { call, answer: new LateAnswer(Promise.resolve(given)) };
    throw NOT_YET;
  }
}

import { EncodeError } from "@vm/binary";
import { findSystem, formatMessage, readMessage } from "@vm/catalog";
import type { ControlGroup, Options, Protocol, Scene } from "@vm/catalog";
import type { Message, MessageShape, Side } from "@vm/link";
import { messageOf as reasonOf } from "../parts/format.js";
import { decodeCapture, type Capture, type Choices } from "./protocol/capture.js";
import { Conversation, type Receipt } from "./protocol/conversation.js";
import { formOf, messageOf, textsOf, type Form, type Texts } from "./protocol/form.js";
import { Transcript, type Detail, type Filter, type Row } from "./protocol/transcript.js";
import type { Tally } from "./protocol/transcript.js";

/** The simulator as it is now. */
export interface Talk {
  state: string[];
  scene?: Scene;
  controls: ControlGroup[];
  /** Changes whenever the conversation does. */
  revision: string;
}

/** What a page needs to know of a protocol with some options. */
export interface Setup {
  forms: Record<Side, Form[]>;
  baudRate: number;
}

/** A message as it is being written: in its form, or as JSON. */
export type Draft = { from: Side } & ({ type: string; texts: Texts } | { json: string });

/** What a draft gives. `path` is the field to blame. */
export type Composed = { json: string; bytes: Uint8Array } | { problem: string; path?: string };

export type List = "capture" | "conversation";

const REFRESH_TIME = 100;

/** The work of a protocol's page. */
export class Talker {
  #protocol!: Protocol;
  #options: Options = {};
  #shapes!: Record<Side, MessageShape[]>;
  #conversation: Conversation | undefined;
  #lists: Record<List, Transcript> = { capture: new Transcript(), conversation: new Transcript() };
  #captured: Uint8Array = new Uint8Array();
  #clearings = 0;
  #shown = "";

  constructor(private readonly show: (talk: Talk) => void) {}

  /** Starts a simulator with these options. If they are refused, all stays as it was. */
  async open(system: string, options: Options): Promise<Setup> {
    const protocol = (await findSystem(system)?.load())?.protocol;
    if (!protocol) throw new Error(`There is no protocol ${system}.`);
    const describe = (from: Side): MessageShape[] => protocol.describeMessages(from, options);
    const shapes = { host: describe("host"), device: describe("device") };
    const { conversation } = this.#lists;
    this.#replace(new Conversation(protocol, options, conversation));
    [this.#protocol, this.#options, this.#shapes] = [protocol, options, shapes];

    const text = "has started again, with new settings";
    const { last } = conversation;
    if (last && !("text" in last && last.text === text))
      conversation.add({ from: "simulator", text, isProblem: false });
    this.#report();
    const forms = { host: this.#formsOf("host"), device: this.#formsOf("device") };
    return { forms, baudRate: protocol.baudRate };
  }

  /** Sends the simulator the protocol's examples. */
  demonstrate(): void {
    for (const message of this.#protocol.examples.host) this.send(this.#encode(message, "host"));
  }

  /** Empties the conversation, and starts a new simulator. */
  reset(): void {
    this.#lists.conversation = new Transcript();
    this.#clearings++;
    this.#replace(new Conversation(this.#protocol, this.#options, this.#lists.conversation));
    this.#report();
  }

  compose(draft: Draft): Composed {
    try {
      const message =
        "json" in draft
          ? readMessage(draft.json)
          : messageOf(this.#shapeOf(draft.from, draft.type), draft.texts);
      return { json: formatMessage(message), bytes: this.#encode(message, draft.from) };
    } catch (error) {
      return {
        problem: reasonOf(error),
        path: error instanceof EncodeError ? error.path : undefined,
      };
    }
  }

  /** The form that makes one of a list's messages again. */
  draftOf(list: List, number: number): { from: Side; type: string; texts: Texts } {
    const { from, message } = this.#lists[list].message(number);
    return { from, type: message.type, texts: textsOf(this.#shapeOf(from, message.type), message) };
  }

  send(bytes: Uint8Array): Receipt | undefined {
    const receipt = this.#conversation?.send(bytes);
    this.#report();
    return receipt;
  }

  apply(input: Message): void {
    this.#conversation?.apply(input);
    this.#report();
  }

  /** Writes down bytes that have crossed a real wire. */
  record(from: Side, bytes: Uint8Array): void {
    this.#conversation?.record(from, bytes);
  }

  hangUp(): void {
    this.#conversation?.hangUp();
  }

  async decode(content: string | Uint8Array, choices: Choices): Promise<Capture["outcome"]> {
    const capture = await decodeCapture(this.#protocol, this.#options, content, choices);
    this.#lists.capture = capture.transcript;
    this.#captured = capture.bytes;
    return capture.outcome;
  }

  /** The bytes of the capture that was decoded last. */
  captured(): Uint8Array {
    return this.#captured;
  }

  tally(list: List, filter: Filter): Tally {
    return this.#lists[list].tally(filter);
  }

  rows(list: List, start: number, count: number): Row[] {
    return this.#lists[list].rows(start, count);
  }

  detail(list: List, number: number): Detail | undefined {
    return this.#lists[list].detail(number);
  }

  save(list: List): Uint8Array {
    return this.#lists[list].save(list === "conversation");
  }

  #replace(conversation: Conversation): void {
    if (this.#conversation) this.#conversation.end();
    else setInterval(() => this.#report(), REFRESH_TIME);
    this.#conversation = conversation;
    conversation.connect();
  }

  #encode(message: Message, from: Side): Uint8Array {
    return this.#protocol.encode(message, from, this.#options);
  }

  #shapeOf(from: Side, type: string): MessageShape {
    const shape = this.#shapes[from].find((each) => each.type === type);
    if (!shape) throw new Error(`The ${from} sends no ${type}.`);
    return shape;
  }

  /** A form starts with the protocol's example of its type, if that suits the options. */
  #formsOf(from: Side): Form[] {
    const examples = this.#protocol.examples[from].filter(
      (example) => "bytes" in this.compose({ from, json: formatMessage(example) }),
    );
    return this.#shapes[from].map((shape) =>
      formOf(shape, examples.find(({ type }) => type === shape.type) ?? shape.example),
    );
  }

  #report(): void {
    if (!this.#conversation) return;
    const { simulation } = this.#conversation;
    const scene = simulation.scene?.();
    const talk = {
      state: scene ? [] : simulation.describe(),
      scene,
      controls: simulation.controls?.() ?? [],
      revision: `${this.#clearings}.${this.#lists.conversation.length}`,
    };
    const text = JSON.stringify(talk);
    if (text !== this.#shown) this.show(talk);
    this.#shown = text;
  }
}

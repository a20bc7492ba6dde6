import type { Host } from "@vm/machine";

/** The content of a MessageBuffer. */
export interface Message {
  /** What kind of message it is. */
  tag: number;
  /** The flags in the message's header. */
  flags: number;
  /** The id in its header, such as that of the request which it answers. */
  id: number;
  /** What follows the header. */
  payload: Uint8Array;
}

/** A message that a client has sent. */
export interface SentMessage extends Message {
  /** What SYS_PUTMSG returns for it. It counts up from 0, and wraps at 16 bits. */
  assignedId: number;
}

/**
 * A SYS_SYNCCALL that waits for its answer. What is written through it is part of that answer: the
 * client gets all of it with the result, and none of it if the callback fails.
 */
export interface SyncCall {
  /** The tag, from R1. */
  tag: number;
  /** R2 to R8, unsigned. */
  args: number[];
  /** A copy of some memory, with the writes so far. Undefined unless all of it is mapped. */
  read(address: number, length: number): Uint8Array | undefined;
  /** Writes to the client's memory. False, with nothing written, unless all of it is mapped. */
  write(address: number, bytes: Uint8Array): boolean;
}

/** The ECI Host: all that a client can reach outside its machine. */
export interface EciHost extends Host {
  /**
   * Gives SYS_GETMSG a message, whose absent fields are zero or empty. `index` is how many the
   * client has had. With none, the machine stops as `waiting`, and asks again when it is next run.
   * With a promise it is `waiting` until that settles.
   */
  getMessage?(
    index: number,
  ): Partial<Message> | undefined | PromiseLike<Partial<Message> | undefined>;
  /** Takes a message from SYS_PUTMSG, at once. False refuses it, with ERRSYSCALLMSGQUEUE. */
  putMessage?(message: SentMessage): boolean | undefined;
  /**
   * Answers SYS_SYNCCALL. With no answer the client gets 0. With a promise the machine is `waiting`
   * until that settles.
   */
  syncCall?(call: SyncCall): number | undefined | PromiseLike<number | undefined>;
}

/** A host with a queue in each direction. {@link messageHost} returns one. */
export interface MessageHost extends EciHost {
  /** Takes the oldest message for the client, if there is one. */
  getMessage?(index: number): Partial<Message> | undefined;
  /** Queues a message for the client. */
  send(message: Partial<Message>): void;
  /** Takes the oldest message that the client has sent, if there is one. */
  receive(): SentMessage | undefined;
}

/** How a {@link MessageHost} behaves. */
export interface MessageHostOptions extends Pick<EciHost, "trace"> {
  /** Answers SYS_SYNCCALL. With no answer the client gets 0. */
  syncCall?: EciHost["syncCall"];
  /** How many of the client's messages may wait to be received. Default: 256. */
  capacity?: number;
}

/** A host that keeps messages in queues until they are taken. */
export function messageHost({ capacity = 256, ...rest }: MessageHostOptions = {}): MessageHost {
  const toClient: Partial<Message>[] = [];
  const fromClient: SentMessage[] = [];
  return {
    ...rest,
    send({ payload = new Uint8Array(), ...header }) {
      toClient.push({ ...header, payload: new Uint8Array(payload) });
    },
    receive: () => fromClient.shift(),
    getMessage: () => toClient.shift(),
    putMessage: (message) => fromClient.length < capacity && fromClient.push(message) > 0,
  };
}

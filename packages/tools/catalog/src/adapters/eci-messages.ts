import { Source } from "@vm/asm";
import {
  InputLineError,
  lineHost,
  parseMessages,
  type EciHost,
  type MessageLimits,
} from "@vm/eci-vm";
import { OptionError, type Host } from "@vm/machine";
import type { NamedBytes } from "../adapter.js";
import { InputError } from "../errors.js";

/** The options that say what the client's host does. */
export interface MessageOptions {
  send?: string[];
  messages?: NamedBytes;
  answer?: string[];
}

const ANSWER = /^(0x[\da-f]{1,8}|\d{1,10})=(-?)(0x[\da-f]{1,8}|\d{1,10})$/i;
const ADVICE: Record<InputLineError["code"], string> = {
  "zero-byte": "for UTF-16 use --messages",
  "too-long": "use --messages",
};

/** The package's line host, set up by the command's flags, and with errors that name them. */
export function hostFor(
  host: Host,
  { send, messages, answer = [] }: MessageOptions,
  limits: MessageLimits,
): EciHost {
  const given = (send ?? messages) && [
    ...parseMessages(
      (send ?? []).map((text) => new Source(text, "--send")),
      limits,
    ),
    ...(messages ? parseMessages(new Source(messages.bytes, messages.name), limits) : []),
  ];
  const lines = lineHost(host, {
    messages: given,
    answers: new Map(answer.map(parseAnswer)),
    limits,
  });
  return {
    ...lines,
    getMessage(index) {
      try {
        return lines.getMessage?.(index);
      } catch (error) {
        if (!(error instanceof InputLineError)) throw error;
        throw new InputError(`${error.message}; ${ADVICE[error.code]}`);
      }
    },
  };
}

function parseAnswer(text: string): [tag: number, result: number] {
  const [, tag, sign, digits] = ANSWER.exec(text) ?? [];
  const [key, value] = [Number(tag), Number(digits)];
  if (key < 2 ** 32 && value <= (sign ? 2 ** 31 : 2 ** 32 - 1)) return [key, sign ? -value : value];
  throw new OptionError(`--answer takes TAG=VALUE, two 32-bit integers, not "${text}"`);
}

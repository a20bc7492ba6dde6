import { Channel, FrameDecoder, isFramingError } from "../src/index.js";

// A toy protocol: "<", text, ">". Spaces may come between frames.

const [OPEN, CLOSE, SPACE] = [0x3c, 0x3e, 0x20];

export const framing = {
  maxLength: 12,
  scan(bytes, start, end) {
    if (bytes[start] !== OPEN)
      return { kind: bytes[start] === SPACE ? "padding" : "noise", length: 1 };
    for (let at = start + 1; at < end; at++) {
      if (bytes[at] === OPEN)
        return { kind: "bad", length: at - start, code: "open", reason: "not closed" };
      if (bytes[at] !== CLOSE) continue;
      const type = String.fromCharCode(...bytes.subarray(start + 1, at));
      return { kind: "message", length: at + 1 - start, message: { type } };
    }
    return { kind: "more" };
  },
};

export const encode = ({ type }) => new TextEncoder().encode(`<${type}>`);

export function openChannel(transport, clock) {
  return new Channel(transport, { decoder: new FrameDecoder(framing), encode, clock });
}

/** Answers each message in capitals, apart from "mute", "twice" and "bye". */
export const shouter = {
  connect(host) {
    const decoder = new FrameDecoder(framing);
    const answer = ({ type }) => {
      if (type === "twice") host.write(new TextEncoder().encode("<ONE><TWO>"));
      else if (type !== "mute") host.write(encode({ type: type.toUpperCase() }));
      if (type === "bye") host.close();
    };
    return {
      write: (bytes) =>
        decoder
          .push(bytes)
          .filter((event) => !isFramingError(event))
          .forEach(answer),
      close() {},
    };
  },
};

export const ask = (channel, type, options) =>
  channel.request({ type }, "a reply", (reply) => reply.type, options);

import { DecodeError, type Bytes } from "@vm/binary";
import { decode } from "./decode.js";
import type { DecodedTerm } from "./decoded.js";
import { framePacket, headerSizeOf, PacketSplitter } from "./packets.js";
import type { PacketDecoder, PacketOptions, SplitOptions } from "./packets.js";
import type { NeedsAsTerm, WithBareTerm } from "./plain/bare-terms.js";
import type { PackOptions, PlainValue, UnpackOptions } from "./plain/options.js";
import { pack } from "./plain/pack.js";
import { unpackStart } from "./plain/unpack.js";

/** The options of {@link createDecoder}. The limits hold for each term on its own. */
export interface DecoderOptions extends SplitOptions, UnpackOptions {
  /** Whether to give terms as `decode` does, and not plain values. Default: false. */
  terms?: boolean;
}

/** The options of {@link createEncoder}. */
export interface EncoderOptions extends PacketOptions, PackOptions {}

/** Writes the values of a stream. */
export interface PacketEncoder {
  /** A part of a decoded term needs `asTerm`. */
  encode<T>(value: T & WithBareTerm<T>): NeedsAsTerm;
  /** What `pack` gives, after its length. A term that is too long gets an `EncodeError`. */
  encode(value: unknown): Bytes;
}

/** Reads the terms of a port or a socket that Erlang opened with `{packet, N}`. */
export function createDecoder(
  options: DecoderOptions & { terms: true },
): PacketDecoder<DecodedTerm>;
/** Reads the values of a port or a socket that Erlang opened with `{packet, N}`. */
export function createDecoder(options: DecoderOptions): PacketDecoder<PlainValue>;
export function createDecoder(options: DecoderOptions): PacketDecoder<unknown> {
  return new PacketSplitter(options, (packet) => {
    if (options.terms) return decode(packet, options);
    const { value, end } = unpackStart(packet, options);
    if (end === packet.length) return value;
    throw new DecodeError("invalid", end, "", "the packet goes on after its term");
  });
}

/** Writes values for a port or a socket that Erlang opened with `{packet, N}`. */
export function createEncoder(options: EncoderOptions): PacketEncoder {
  const headerSize = headerSizeOf(options);
  const encode = (value: unknown): Bytes => framePacket(pack(value, options), headerSize);
  return { encode } as PacketEncoder;
}

import { createRequire } from "node:module";

type Done<T> = (error: Error | undefined, result: T) => void;

interface Peer {
  binary_to_term(data: Buffer, done: Done<unknown>): void;
  term_to_binary(term: unknown, done: Done<Buffer>): void;
}

const { Erlang } = createRequire(import.meta.url)("erlang_js") as { Erlang: Peer };

/** The peer calls back at once unless the term is compressed, which no sample is. */
function resultOf<T>(call: (done: Done<T>) => void): T | undefined {
  let result: T | undefined;
  call((error, value) => {
    if (error) throw error;
    result = value;
  });
  return result;
}

export const decodeWithPeer = (bytes: Buffer): unknown =>
  resultOf((done) => Erlang.binary_to_term(bytes, done));

export const encodeWithPeer = (term: unknown): unknown =>
  resultOf<Buffer>((done) => Erlang.term_to_binary(term, done));

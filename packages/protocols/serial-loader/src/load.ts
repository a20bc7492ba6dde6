import { LinkError } from "@vm/link";
import type { Exchange } from "./exchange.js";
import type { Status } from "./messages.js";
import { ANSWERS, HEADER_SIZE, WORD_SIZE } from "./packet.js";

/** How an image is sent. */
export interface TransferOptions {
  /** Where it goes. Default: 0. */
  address?: number;
  /** The bytes in each packet: a multiple of 4 from 4 to 252. Default: 8, which every target takes. */
  blockSize?: number;
  /**
   * Whether a block in doubt starts a download from that block, and not from the image's start.
   * Set it only for RAM: in flash, a download erases whole pages. Default: false.
   */
  resume?: boolean;
  /** Is told how many bytes are in place. The number falls if the image has to start again. */
  onProgress?: (done: number, total: number) => void;
}

/** A download erases its memory before it answers. */
const ERASE_TIME = { factor: 2, millisecondsPerByte: 0.02 };

/** Resolves only once every block has been acknowledged and has had a good status, in one series. */
export async function transfer(
  exchange: Exchange,
  image: Uint8Array,
  options: TransferOptions,
): Promise<void> {
  const { settings } = exchange;
  const { address = 0, blockSize = 8, resume = false } = options;
  const eraseTime =
    ERASE_TIME.factor * settings.timeout + ERASE_TIME.millisecondsPerByte * image.length;
  let done = 0;
  let furthest = 0;
  let setbacks = 0;

  /** Sends the image from `done` on, and says what has stopped it. */
  async function sendRest(): Promise<LinkError | undefined> {
    const download = {
      type: "download",
      address: address + done,
      size: image.length - done,
    } as const;
    const answer = await exchange.insist(download, eraseTime);
    const status = await (answer === "ack" ? exchange.confirm() : exchange.status());
    if (answer === "nak" || status !== "success")
      return refusal(`${download.size} bytes`, download.address, status);
    while (done < image.length) {
      const data = image.subarray(done, done + nextSize(blockSize, image.length - done));
      const block = { type: "send-data", data } as const;
      // A stale nak would have a block stored twice, which only the end of its download shows.
      const outcome = await (resume ? exchange.offer(block) : exchange.deliver(block));
      if (outcome === "unknown") return refusal("the block", address + done, undefined);
      const result = await (outcome === "ack" ? exchange.confirm() : exchange.status());
      if (outcome !== "ack" || result !== "success")
        return refusal("the block", address + done, result);
      done += data.length;
      options.onProgress?.(done, image.length);
    }
    return undefined;
  }

  options.onProgress?.(0, image.length);
  for (let problem = await sendRest(); problem; problem = await sendRest()) {
    setbacks = done > furthest && resume ? 1 : setbacks + 1;
    furthest = Math.max(furthest, done);
    if (setbacks > settings.retries) throw problem;
    if (!resume) done = 0;
  }
}

/** After a status, a target can take the first byte of a packet of 204 bytes for its ack. */
function nextSize(blockSize: number, left: number): number {
  const size = Math.min(blockSize, left);
  return HEADER_SIZE + 1 + size === ANSWERS.ack ? size - (size % WORD_SIZE) : size;
}

function refusal(what: string, address: number, status: Status | number | undefined): LinkError {
  const place = `${what} at 0x${address.toString(16)}`;
  if (status === undefined) return new LinkError("timeout", `no clear answer for ${place}`);
  return new LinkError(
    "refused",
    `the target refuses ${place}: ${status === "success" ? "nak" : status}`,
  );
}

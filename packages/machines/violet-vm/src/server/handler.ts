import { OptionError } from "@vm/machine";
import { encode } from "../encode.js";
import { responseOf, type Program } from "../machine/options.js";
import { framesOf } from "../model.js";
import { MAX_RABBITS, parsePoll, POLL_PATH, PollError, type Poll } from "./poll.js";

/** Answers HTTP requests. Deno, Bun and workers take one as it is; Node has the `/node` entry. */
export type Handler = (request: Request) => Promise<Response>;

/** Decides what a rabbit is told: a response, a frame by itself, or with undefined nothing. */
export type Responder = (poll: Poll) => Program | undefined | Promise<Program | undefined>;

/**
 * Serves a rabbit's polls. What the responder gives is checked before a rabbit sees it; if that
 * fails or the responder throws, so does the handler.
 */
export function createHandler(respond: Responder): Handler {
  return async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    if (!pathname.endsWith(POLL_PATH)) return refusal(404, `a rabbit polls ${POLL_PATH}`);
    if (request.method !== "GET") return refusal(405, "a rabbit polls with GET", { allow: "GET" });
    let poll: Poll;
    try {
      poll = parsePoll(searchParams);
    } catch (error) {
      if (error instanceof PollError) return refusal(400, error.message);
      throw error;
    }

    const program = await respond(poll);
    const body = encode({ operations: program ? responseOf(program).operations : [] });
    const headers = {
      "content-type": "application/octet-stream",
      // A rabbit knows nothing of chunks.
      "content-length": String(body.length),
      "cache-control": "no-store",
    };
    return new Response(new Uint8Array(body), { headers });
  };
}

/**
 * Keeps every rabbit running one program. It is sent at a rabbit's first poll, and whenever it
 * reports another frame, to start at once. Otherwise only the program's other operations are sent.
 */
export function keepRunning(program: Program): Responder {
  const response = responseOf(program);
  const frame = framesOf(response).at(-1);
  if (!frame?.id) throw new OptionError("a rabbit needs a frame to run, with an id other than 0");
  frame.transition ||= 1;
  const upkeep = response.operations.filter(({ type }) => type !== "frame" && type !== "leave");
  // The id alone would not do: the rabbit may hold an older program with the same one.
  const served = new Set<string>();
  return ({ serial, running }) => {
    if (running === frame.id && served.has(serial)) return { operations: upkeep };
    if (served.size >= MAX_RABBITS) served.clear();
    served.add(serial);
    return response;
  };
}

function refusal(status: number, reason: string, headers: Record<string, string> = {}): Response {
  return new Response(`${reason}\n`, { status, headers });
}

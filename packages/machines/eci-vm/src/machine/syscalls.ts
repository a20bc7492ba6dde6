import type { Stop } from "@vm/machine";
import { ERRORS, SYSTEM_CALLS } from "../system-numbers.js";
import type { Exchange } from "./exchange.js";
import { callLibrary } from "./library.js";
import type { State } from "./state.js";

/** Serves a system call. Returns the value for R1, or why the machine stops. */
export function serve(number: number, state: State, exchange: Exchange): number | Stop {
  const { memory } = state;
  const first = state.argument(1);

  switch (number) {
    case SYSTEM_CALLS.SYS_EXIT:
      return { status: "halted", exitCode: first };
    case SYSTEM_CALLS.SYS_PUTMSG:
      return exchange.putMessage(first);
    case SYSTEM_CALLS.SYS_GETMSG:
      return exchange.getMessage() ?? { status: "waiting", reason: "input" };
    case SYSTEM_CALLS.SYS_HEAPSIZE:
      return memory.resize(first, memory.stackSize) ? memory.heapEnd : ERRORS.ERRHEAPSIZE;
    case SYSTEM_CALLS.SYS_STACKSIZE:
      return memory.resize(memory.heapSize, first) ? memory.stackStart : ERRORS.ERRSTACKSIZE;
    case SYSTEM_CALLS.SYS_CLIB:
      return callLibrary(memory, first, state.argument(2), state.argument(3), state.argument(4));
    case SYSTEM_CALLS.SYS_SYNCCALL:
      return exchange.syncCall() ?? { status: "waiting", reason: "input" };
    default:
      return ERRORS.EPERM;
  }
}

import type { Stop } from "@vm/machine";
import { ERRORS, SYSTEM_CALLS } from "../system-numbers.js";
import type { EciHost, SyncCall } from "./host.js";
import { callLibrary } from "./library.js";
import type { Memory } from "./memory.js";
import type { MessageBuffers } from "./messages.js";
import type { State } from "./state.js";

const SYNC_ARGUMENTS = [2, 3, 4, 5, 6, 7, 8];
const ID_COUNT = 2 ** 16;

/** Serves a system call. Returns the value for R1, or why the machine stops. */
export function serve(
  number: number,
  state: State,
  host: EciHost,
  buffers: MessageBuffers,
): number | Stop {
  const { memory } = state;
  const argument = (register: number): number => memory.registers[state.window + register] >>> 0;

  switch (number) {
    case SYSTEM_CALLS.SYS_EXIT:
      return { status: "halted", exitCode: argument(1) };
    case SYSTEM_CALLS.SYS_PUTMSG: {
      const message = buffers.read(argument(1));
      if (!message) return ERRORS.EINVAL;
      const assignedId = state.sentCount % ID_COUNT;
      if (host.putMessage?.({ ...message, assignedId }) === false) return ERRORS.ERRSYSCALLMSGQUEUE;
      state.sentCount++;
      return assignedId;
    }
    case SYSTEM_CALLS.SYS_GETMSG: {
      const message = host.getMessage?.(state.receivedCount);
      if (!message) return { status: "waiting", reason: "input" };
      const address = buffers.deliver(message);
      state.receivedCount++;
      return address;
    }
    case SYSTEM_CALLS.SYS_HEAPSIZE:
      return memory.resize(argument(1), memory.stackSize) ? memory.heapEnd : ERRORS.ERRHEAPSIZE;
    case SYSTEM_CALLS.SYS_STACKSIZE:
      return memory.resize(memory.heapSize, argument(1)) ? memory.stackStart : ERRORS.ERRSTACKSIZE;
    case SYSTEM_CALLS.SYS_CLIB:
      return callLibrary(memory, argument(1), argument(2), argument(3), argument(4));
    case SYSTEM_CALLS.SYS_SYNCCALL: {
      const call = { tag: argument(1), args: SYNC_ARGUMENTS.map(argument), ...accessTo(memory) };
      return (host.syncCall?.(call) ?? 0) | 0;
    }
    default:
      return ERRORS.EPERM;
  }
}

function accessTo(memory: Memory): Pick<SyncCall, "read" | "write"> {
  const viewOf = (address: number, length: number): Uint8Array | undefined => {
    const isMapped = length === 0 || (length > 0 && memory.find(address, length) >= 0);
    return isMapped ? memory.range(address, length) : undefined;
  };
  return {
    read: (address, length) => viewOf(address, length)?.slice(),
    write(address, bytes) {
      const view = viewOf(address, bytes.length);
      view?.set(bytes);
      return view !== undefined;
    },
  };
}

import { checkArguments, integerOption, openProgram } from "@vm/machine";
import type { Runnable, Signature } from "@vm/machine";
import { load } from "../elf/load.js";
import type { ElfFile } from "../elf/model.js";
import { MAX_SIZE } from "../elf/rules.js";
import type { Program } from "../program.js";
import type { EciHost } from "./host.js";
import { Sandbox, type EciMachine, type MachineOptions } from "./machine.js";

const SIGNATURE: Signature = {
  options: [
    "engine",
    "sourceMap",
    "messageHeader",
    "registerFileSize",
    "addressableDataSize",
    "vmReservedSize",
    "codeSize",
    "defaultStackSize",
    "minRam",
  ],
  host: ["getMessage", "putMessage", "syncCall"],
};

/**
 * Loads a client from an ELF file, its model, an assembly, or bare code and data. Throws a
 * `DecodeError` for a file that must be rejected, and an `OptionError` if the resources cannot hold
 * the client.
 */
export function createMachine(
  client: Runnable<ElfFile> | Program,
  host: EciHost = {},
  options: MachineOptions = {},
): EciMachine {
  checkArguments(host, options, SIGNATURE);
  if (isBare(client)) return new Sandbox(copyOf(client), host, options);
  const { program, sourceMap } = openProgram(client, "segments");
  return new Sandbox(load(program), host, options, sourceMap);
}

function isBare(client: unknown): client is Program {
  return typeof client === "object" && client !== null && "code" in client;
}

function copyOf({ code, entry = 0, data, bssSize = 0 }: Program): Required<Program> {
  return {
    code: new Uint8Array(code),
    entry: integerOption("entry", entry, 0, 2 ** 32 - 1),
    data: new Uint8Array(data ?? []),
    bssSize: integerOption("bssSize", bssSize, 0, MAX_SIZE),
  };
}

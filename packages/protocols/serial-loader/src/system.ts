import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "serial-loader",
  name: "Serial loader",
  description: "A boot loader's serial protocol, after TI's Stellaris",
  package: "@vm/serial-loader",
  extensions: [],
  sourceExtensions: [],
  capabilities: ["decode", "encode", "simulate", "send", "flash"],
  targets: [],
  options: [
    {
      name: "dialect",
      commands: ["decode", "encode", "simulate", "send", "flash"],
      kind: "text",
      choices: ["document", "ti", "course"],
      description: "whose habits on the wire (default: document)",
    },
    {
      name: "address",
      commands: ["flash"],
      kind: "integer",
      description: "where raw bytes go (default: 0)",
    },
    {
      name: "format",
      commands: ["flash"],
      kind: "text",
      choices: ["ihex", "srec", "elf", "bin"],
      description: "the file's format (default: what it looks like)",
    },
    {
      name: "run",
      commands: ["flash"],
      kind: "flag",
      description: "start it at its entry point, or else at its first byte",
    },
    {
      name: "entry",
      commands: ["flash"],
      kind: "integer",
      description: "start it at this address",
    },
    {
      name: "reset",
      commands: ["flash"],
      kind: "flag",
      description: "restart the target afterwards",
    },
    {
      name: "resetFirst",
      commands: ["flash"],
      kind: "flag",
      description: "restart the target before the download",
    },
    {
      name: "pageSize",
      commands: ["flash"],
      kind: "integer",
      description: "the bytes that the target erases at once (default: 1024 for ti, or else 1)",
    },
    {
      name: "blockSize",
      commands: ["flash"],
      kind: "integer",
      description: "the bytes in each packet (default: 8)",
    },
    {
      name: "resume",
      commands: ["flash"],
      kind: "flag",
      description: "after a lost answer, go on from that block; only for RAM",
    },
    {
      name: "autoBaud",
      commands: ["flash"],
      kind: "flag",
      description: "first let TI's target measure the speed",
    },
    {
      name: "timeout",
      commands: ["flash"],
      kind: "integer",
      description: "the milliseconds to wait for an answer (default: 1000)",
    },
    {
      name: "origin",
      commands: ["simulate"],
      kind: "integer",
      description: "the memory's first address (default: 0)",
    },
    {
      name: "memorySize",
      commands: ["simulate"],
      kind: "integer",
      description: "the memory's size (default: 65536)",
    },
    {
      name: "save",
      commands: ["simulate"],
      kind: "output",
      description: "write each image that is run",
    },
  ],
};

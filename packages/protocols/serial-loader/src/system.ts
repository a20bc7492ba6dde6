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
      description: "where the image goes (default: 0)",
    },
    { name: "run", commands: ["flash"], kind: "flag", description: "start it at its first byte" },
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

import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "flipdots",
  name: "FlipDots Maestro",
  description: "The protocol between apps and the driver of a flip-dot display",
  package: "@vm/flipdots-protocol",
  extensions: [],
  sourceExtensions: [],
  capabilities: ["decode", "encode", "simulate", "send", "serve"],
  targets: [],
  options: [
    {
      name: "width",
      commands: ["decode", "encode", "simulate", "send", "serve"],
      kind: "integer",
      description: "the dots in a row (default: 56)",
    },
    {
      name: "height",
      commands: ["decode", "encode", "simulate", "send", "serve"],
      kind: "integer",
      description: "the rows (default: 14)",
    },
    {
      name: "uid",
      commands: ["simulate"],
      kind: "texts",
      description: "take only this UID; may be repeated (default: any)",
    },
    {
      name: "anonymous",
      commands: ["simulate"],
      kind: "flag",
      description: "obey apps that send no UID",
    },
    {
      name: "background",
      commands: ["simulate", "serve"],
      kind: "text",
      choices: ["dark", "light"],
      description: "what transparent dots show (default: dark)",
    },
    {
      name: "panels",
      commands: ["simulate", "serve"],
      kind: "output",
      description: "write the RS-485 frames of each new picture",
    },
    {
      name: "repository",
      commands: ["serve"],
      kind: "text",
      description: "the folder where the manager keeps its apps",
    },
  ],
};

import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "pkone",
  name: "PKONE",
  description: "The serial protocol of a pinball controller",
  package: "@vm/pkone-protocol",
  extensions: [],
  sourceExtensions: [],
  capabilities: ["decode", "encode", "simulate", "send"],
  targets: [],
  options: [
    {
      name: "dialect",
      commands: ["simulate"],
      kind: "text",
      choices: ["document", "mpf"],
      description: "how to answer a reset and an empty address (default: document)",
    },
    {
      name: "boards",
      commands: ["simulate"],
      kind: "text",
      description: "from address 0: extension, rgb, rgbw or none (default: extension,rgb)",
    },
  ],
};

import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "deltarobot",
  name: "deltarobot",
  description: "The serial protocol of a three-armed platform",
  package: "@vm/deltarobot-protocol",
  extensions: [],
  sourceExtensions: [],
  capabilities: ["decode", "encode", "simulate", "send"],
  targets: [],
  options: [
    {
      name: "dialect",
      commands: ["simulate"],
      kind: "text",
      choices: ["firmware", "document"],
      description: "how to report and end jobs (default: firmware)",
    },
  ],
};

import type { System } from "../system.js";

export const deltarobot: System = {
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
  load: async () => (await import("../adapters/deltarobot.js")).adapter,
};

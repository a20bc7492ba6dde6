import { sampleText } from "@vm/asm";
import { toHex } from "@vm/binary";
import type { SystemDescription, SystemOption } from "@vm/binary";
import { holdsDownload } from "./audio/detect.js";

/** Programs and firmware, of each generation. */
const PREAMBLES = ["609f", "f120", "e01f", "ac20"];
const ENVELOPE_SIZE = 6;
const MAX_IMAGE_SIZE = ENVELOPE_SIZE + 0xffff;
const STATEMENT = /^[ \t]*(BEGIN[ \t]+(MAIN|FIRMWARE)\b|VERSION[ \t]+\d+[ \t]*,[ \t]*0\b)/m;

function runOption(name: string, kind: SystemOption["kind"], description: string): SystemOption {
  return { name, kind, description, commands: ["run"] };
}

function hasPreamble(bytes: Uint8Array): boolean {
  return PREAMBLES.includes(toHex(bytes.subarray(0, 2)));
}

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "edison",
  name: "Edison robot",
  description: "Edison programs and firmware, their download audio, and a simulated robot",
  package: "@vm/edison",
  extensions: [".edison"],
  // Not `.lst`, which other tools write too. Audio, like source, is only one way to give an image.
  sourceExtensions: [".edasm", ".wav"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "convert", "run"],
  targets: ["wav", "edison"],
  syntax: { comment: "#.*", keywords: ["main", "event", "firmware", "tokens", "binary"] },
  options: [
    {
      name: "encoding",
      commands: ["convert"],
      kind: "text",
      choices: ["pulse", "square"],
      description: "the shape of the audio (default: pulse)",
    },
    {
      name: "raw",
      commands: ["convert"],
      kind: "flag",
      description: "turn the file into audio as it is, even if it is no valid image",
    },
    {
      name: "insertFrom",
      commands: ["asm", "convert", "run"],
      kind: "folder",
      description: "the folder of the files that INSERT names",
    },
    runOption("time", "integer", "stop after this many virtual milliseconds"),
    runOption("at", "texts", 'a time and an input, such as "500 clap"; may be repeated'),
    runOption("script", "input", "more inputs, one a line"),
    runOption("writes", "flag", "show each write to a device's register in the timeline"),
    runOption("seed", "integer", "decides the random numbers (default: 0)"),
    runOption("stackSize", "integer", "cells of stack (default: 256)"),
    {
      ...runOption("firmware", "text", "the robot's firmware (default: edpy)"),
      choices: ["edpy", "original"],
    },
  ],
  // Two bytes are too weak a signature without the length that follows them.
  hasMagic: (bytes) =>
    hasPreamble(bytes) && ((bytes[2] << 8) | bytes[3]) === bytes.length - ENVELOPE_SIZE,
  resembles: (bytes) =>
    (hasPreamble(bytes) && bytes.length <= MAX_IMAGE_SIZE) ||
    holdsDownload(bytes) ||
    STATEMENT.test(sampleText(bytes)),
};

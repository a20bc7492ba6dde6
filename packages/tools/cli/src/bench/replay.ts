import { countOf, decodeText } from "@vm/asm";
import { findSystem, formatMessage } from "@vm/catalog";
import type { Message } from "@vm/link";
import { readRecording, RecordingError, replay } from "@vm/link/recording";
import type { Difference, Recording, Verdict } from "@vm/link/recording";
import { checkDevice, codecOf, connect, type Loaded } from "../commands/protocol.js";
import type { ReplayOptions } from "../commands/replay.js";
import { inputFailure, oneLine, toFailure } from "../errors.js";
import { readInput, nameOf } from "../io/read.js";
import { stderr, stdout } from "../io/streams.js";
import { Status } from "../status.js";
import { checkStoredOptions } from "../system-options.js";
import { ConversationView, formatSeconds } from "../views/conversation.js";

const DIFFERENCES: Record<Difference["kind"], string> = {
  wrong: "the device has sent another message",
  missing: "a message has not come",
  extra: "the device has sent a message too many",
  "hang-up": "the device has hung up",
  "no-hang-up": "the device has not hung up, as the recorded one did",
};

export async function runReplay(path: string, options: ReplayOptions): Promise<Status> {
  if (!options.print) checkDevice(options);
  const name = nameOf(path);
  try {
    const recording = readRecording(decodeText(readInput(path).bytes));
    const loaded = await loadRecorded(recording, options);
    if (options.print) return print(recording, loaded);
    const verdict = await replay(recording, {
      ...codecOf(loaded),
      createSieve: options.exact ? undefined : loaded.protocol.createSieve,
      connect: () => connect(options, loaded.protocol),
      timeout: options.timeout,
    });
    return report(oneLine(name), recording, verdict);
  } catch (error) {
    if (error instanceof RecordingError) {
      throw inputFailure(error.line === undefined ? name : `${name}:${error.line}`, error.reason);
    }
    // The options are the file's, so a wrong one is not the fault of the command line.
    const isOption = error instanceof Error && error.name === "OptionError";
    throw isOption ? inputFailure(name, error.message) : toFailure(error, name);
  }
}

async function loadRecorded(recording: Recording, given: ReplayOptions): Promise<Loaded> {
  const { system: id, options: own } = recording;
  if (given.system && given.system.id !== id) {
    throw new RecordingError(`this is a recording of ${id}, and not of ${given.system.id}`);
  }
  const system = findSystem(id);
  const protocol = (await system?.load())?.protocol;
  if (!system || !protocol) throw new RecordingError(`"${id}" is no protocol of this release`);
  checkStoredOptions(system, "decode", own);
  return { protocol, own };
}

function print({ entries }: Recording, loaded: Loaded): Status {
  const view = new ConversationView(codecOf(loaded), stdout);
  for (const entry of entries) view.show(entry);
  // A recording that was cut off has no stop to bring out what its decoders hold.
  view.show({ type: "stop", time: entries.at(-1)?.time ?? 0 });
  return Status.Success;
}

function report(name: string, { entries }: Recording, verdict: Verdict): Status {
  const { difference, matched, outside } = verdict;
  if (difference) stdout.line(`${name}: ${describe(difference)}`);
  else stdout.line(`${name}: ok, ${countOf(matched, "message")} of the device as recorded`);
  const warn = (text: string): void => stderr.line(`${name}: warning: ${text}`);
  if (outside.length > 0) {
    const types = [...new Set(outside.map(({ type }) => type))].join(", ");
    warn(
      `left out ${countOf(outside.length, "message")} that the outside world caused (${types}); ` +
        "a replay cannot cause them, so an answer that depends on them may differ",
    );
  }
  if (!difference && matched === 0) warn("only the device's silence was tested");
  if (entries.at(-1)?.type !== "stop") {
    warn("the recording has no stop, so its proxy was killed or its end is lost");
  }
  return difference ? Status.BadInput : Status.Success;
}

function describe({ kind, time, connection, after, expected, actual }: Difference): string {
  const rows: [string, Message | undefined][] = [
    ["after", after],
    ["expected", expected],
    ["got", actual],
  ];
  return [
    `at ${formatSeconds(time)} on #${connection}, ${DIFFERENCES[kind]}`,
    ...rows.flatMap(([label, message]) =>
      message ? `  ${label.padEnd(8)} ${formatMessage(message)}` : [],
    ),
  ].join("\n");
}

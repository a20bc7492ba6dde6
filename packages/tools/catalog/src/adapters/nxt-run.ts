import type { Diagnostic } from "@vm/asm";
import { encodeUtf8, equalBytes } from "@vm/binary";
import type { Engine, Host, Runnable, Stop } from "@vm/machine";
import { encodePng } from "@vm/media";
import { SCREEN_HEIGHT, SCREEN_WIDTH, type Executable, type Firmware } from "@vm/nxt-rxe";
import { createMachine, drawScreen, operate, parseScript, sceneOf } from "@vm/nxt-vm";
import type { ScriptedChange } from "@vm/nxt-vm";
import type { Folder, NamedBytes, Options, Sink } from "../adapter.js";
import type { Run } from "../run.js";
import { sourceOf } from "./assembled.js";
import { paceByClock } from "./pace.js";

interface OwnOptions {
  firmware?: Firmware;
  files?: Folder;
  script?: NamedBytes;
  time?: number;
  seed?: number;
  screenshot?: Sink;
  scale?: number;
  watch?: boolean;
}

const MAX_NAME_LENGTH = 19;

export const readScript = (file: NamedBytes): ScriptedChange[] => parseScript(sourceOf(file));

export function startBrick(
  program: Runnable<Executable>,
  host: Host,
  options: Options,
  engine?: Engine,
): Run {
  const {
    firmware,
    files: folder,
    script,
    time,
    seed,
    screenshot,
    scale,
    watch,
  } = options as OwnOptions;
  const listed = folder?.list() ?? [];
  const names = listed.filter((name) => name.length <= MAX_NAME_LENGTH);
  const files = new Map(names.map((name) => [name, folder?.read(name) ?? new Uint8Array()]));
  const changes = script && readScript(script);
  const brick = createMachine(program, host, {
    firmware,
    files,
    script: changes,
    timeLimit: time,
    seed,
    engine,
  });
  // A program that was stopped early has had no chance to finish its files.
  const filesAt = ({ status }: Stop): Map<string, Uint8Array> =>
    brick.files({ unfinished: status !== "halted" && status !== "fault" });
  return {
    machine: brick,
    warnings: listed.filter((name) => !files.has(name)).map(warnOfLongName),
    animation: watch ? { ...paceByClock(brick, time), draw: () => drawScreen(brick) } : undefined,
    live: {
      ...paceByClock(brick, time),
      scene: () => sceneOf(brick),
      touch: (control, value) => operate(brick, control, value),
    },
    written: (stop) => changedFiles(filesAt(stop), files),
    finish(stop) {
      const kept = filesAt(stop);
      const lost = [...brick.files({ unfinished: true }).keys()].filter((name) => !kept.has(name));
      const changed = changedFiles(kept, files);
      try {
        folder?.write(changed);
      } finally {
        screenshot?.write(
          encodePng({ width: SCREEN_WIDTH, height: SCREEN_HEIGHT, pixels: brick.screen() }, scale),
        );
      }
      if (!watch && brick.state().hasDrawn)
        host.write?.(encodeUtf8(`${drawScreen(brick).join("\n")}\n`) ?? new Uint8Array());
      const needsEnhanced = stop.status === "fault" && brick.needsEnhancedFirmware(stop.fault);
      const unsaved = folder ? "" : changed.map(({ name }) => name).join(", ");
      return [
        ...(needsEnhanced ? ["give --firmware enhanced to run it"] : []),
        ...(unsaved ? [`the program wrote ${unsaved}; give --files FOLDER to keep that`] : []),
        ...lost.map(
          (name) => `a brick drops ${name}, a system file that was not written exactly full`,
        ),
      ];
    },
  };
}

function warnOfLongName(name: string): Diagnostic {
  const message = `${name} is not on the brick, whose names have at most ${MAX_NAME_LENGTH} characters`;
  return { severity: "warning", message };
}

/** The new and changed files, each under the name of the user's file or one that is safe in a folder. */
function changedFiles(
  files: Map<string, Uint8Array>,
  originals: Map<string, Uint8Array>,
): NamedBytes[] {
  const escape = (mark: string): string => `%${mark.charCodeAt(0).toString(16)}`;
  return Array.from(files).flatMap(([own, bytes]) => {
    const known = originals.has(own)
      ? own
      : [...originals.keys()].find((each) => each.toLowerCase() === own.toLowerCase());
    const name = known ?? own.replace(/^\.|[/\\:%]/g, escape);
    const before = originals.get(name);
    return before && equalBytes(before, bytes) ? [] : [{ name, bytes }];
  });
}

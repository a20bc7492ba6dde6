import { parseJson, Source, type SourceMap } from "@vm/asm";
import { encodeUtf8, equalBytes } from "@vm/binary";
import type { Host } from "@vm/machine";
import { encodePng } from "@vm/media";
import { SCREEN_HEIGHT, SCREEN_WIDTH, type Executable, type Firmware } from "@vm/nxt-rxe";
import { createMachine, type Brick, type Button, type ScriptedChange } from "@vm/nxt-vm";
import type { Folder, NamedBytes, Options, Run, Sink } from "../adapter.js";
import type { Live } from "../scene.js";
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

const SENSOR_CONTROLS = ["touch", "percent", "distance"];
const TOUCH_SENSOR = 1;
const MAX_NAME_LENGTH = 19;
/** By the upper pixel, plus two for the lower. */
const BLOCKS = " ▀▄█";

export function startBrick(
  program: Executable | Uint8Array,
  host: Host,
  options: Options,
  sourceMap?: SourceMap,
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
  const names = folder?.list().filter((name) => name.length <= MAX_NAME_LENGTH) ?? [];
  const files = new Map(names.map((name) => [name, folder?.read(name) ?? new Uint8Array()]));
  const changes = script && (parseJson(new Source(script.bytes, script.name)) as ScriptedChange[]);
  const brick = createMachine(program, host, {
    firmware,
    files,
    script: changes,
    timeLimit: time,
    seed,
    sourceMap,
  });
  return {
    machine: brick,
    animation: watch ? { ...paceByClock(brick, time), draw: () => draw(brick) } : undefined,
    live: liveBrick(brick, time),
    finish(stop) {
      const changed = changedFiles(brick, files);
      folder?.write(changed);
      screenshot?.write(
        encodePng({ width: SCREEN_WIDTH, height: SCREEN_HEIGHT, pixels: brick.screen() }, scale),
      );
      if (!watch && brick.state().hasDrawn)
        host.write?.(encodeUtf8(`${draw(brick).join("\n")}\n`) ?? new Uint8Array());
      const needsEnhanced =
        stop.status === "fault" && stop.fault.message.endsWith("the enhanced firmware");
      const unsaved = folder ? "" : changed.map(({ name }) => name).join(", ");
      return [
        ...(needsEnhanced ? ["give --firmware enhanced to run it"] : []),
        ...(unsaved ? [`the program wrote ${unsaved}; give --files FOLDER to keep that`] : []),
      ];
    },
  };
}

/** A sensor's control acts on every port, so that it does not matter which the program uses. */
function liveBrick(brick: Brick, end?: number): Live {
  return {
    ...paceByClock(brick, end),
    scene() {
      const { motors, isSounding, time } = brick.state();
      return { kind: "brick", pixels: brick.screen(), motors, isSounding, time };
    },
    touch(control, value) {
      const pressed = value > 0;
      if (!SENSOR_CONTROLS.includes(control))
        return brick.apply({ button: control as Button, pressed });
      brick.state().sensors.forEach(({ type }, port) => {
        if ((control === "touch") !== (type === TOUCH_SENSOR)) return;
        brick.apply({
          sensor: port + 1,
          ...(control === "touch" ? { pressed } : { [control]: value }),
        });
      });
    },
  };
}

/** Each has the name that the user's file has, or else one that cannot lead out of a folder. */
function changedFiles(brick: Brick, originals: Map<string, Uint8Array>): NamedBytes[] {
  const escape = (mark: string): string => `%${mark.charCodeAt(0).toString(16)}`;
  return Array.from(brick.files()).flatMap(([own, bytes]) => {
    const known = originals.has(own)
      ? own
      : [...originals.keys()].find((each) => each.toLowerCase() === own.toLowerCase());
    const name = known ?? own.replace(/^\.|[/\\:%]/g, escape);
    const before = originals.get(name);
    return before && equalBytes(before, bytes) ? [] : [{ name, bytes }];
  });
}

function draw(brick: Brick): string[] {
  const pixels = brick.screen();
  const rule = "─".repeat(SCREEN_WIDTH);
  const rows = Array.from({ length: SCREEN_HEIGHT / 2 }, (_, row) => {
    const upper = pixels.subarray(2 * row * SCREEN_WIDTH, (2 * row + 1) * SCREEN_WIDTH);
    const cells = Array.from(
      upper,
      (pixel, x) => BLOCKS[pixel + 2 * pixels[(2 * row + 1) * SCREEN_WIDTH + x]],
    );
    return `│${cells.join("")}│`;
  });
  const { time, motors } = brick.state();
  const turns = motors.map(({ degrees }, port) => `${"ABC"[port]} ${degrees}°`).join("   ");
  return [`┌${rule}┐`, ...rows, `└${rule}┘`, ` ${(time / 1000).toFixed(3)} s   ${turns}`];
}

import { SOURCE_COUNT } from "../model.js";
import { Op, OPCODES } from "../opcodes.js";
import { PLAYERS, setVolume, silence } from "./audio.js";
import { STEP_TIME } from "./clock.js";
import { Interrupt, load, raise, setPair, test } from "./cpu.js";
import { advanceEar, MOTIONS, viewEar } from "./ears.js";
import type { Emit, Player } from "./events.js";
import { wordAt } from "./interpret.js";
import { fade } from "./leds.js";
import { restart, SendState, swapFrames, type Rabbit } from "./rabbit.js";

/** Runs the instruction that `interpret` has stopped before. */
export function runDeviceInstruction(rabbit: Rabbit, memory: Uint8Array, emit: Emit): void {
  const { cpu, clock, audio, controls, network } = rabbit;
  const { r, pc } = cpu;
  const opcode = OPCODES[memory[pc]];
  const operand = memory[pc + 1];
  const x = operand >> 4;
  const y = operand & 0xf;
  cpu.pc = (pc + (opcode?.size ?? 1)) & 0xffff;

  switch (opcode?.code) {
    case Op.WAIT_r:
      return wait(rabbit, r[y]);
    case Op.WAIT_i:
      return wait(rabbit, operand);
    case Op.MSEC_rr:
      return setPair(cpu, x, y, clock.time);
    case Op.SEC_rr:
      return setPair(cpu, x, y, Math.floor(clock.time / 1000));
    case Op.TRANSITION_o:
      if (rabbit.waiting) swapFrames(rabbit, emit);
      return;

    case Op.LED_rr:
      return light(rabbit, r[x], r[y], emit);
    case Op.MOTOR_rr:
      return drive(rabbit, Math.min(r[x], 1), r[y] < MOTIONS.length ? r[y] : 0, emit);
    case Op.MOTORGET_rr:
      r[x] = advanceEar(rabbit.ears[Math.min(r[y], 1)], clock.time).counter;
      return;
    case Op.PUSHBUTTON_r:
      r[y] = controls.seenButton;
      return;
    case Op.BUT3_r:
      r[y] = controls.seenSwitch;
      return;
    // Both copy a byte that the firmware never sets, and the second sets its lowest bit.
    case Op.ACK_r:
      r[y] = 0;
      return;
    case Op.MOTORRST_r:
      r[y] = 1;
      return;

    case Op.MIDIPLAY_r:
      return play(rabbit, "midi", r[y], emit);
    case Op.WAVPLAY_r:
      return play(rabbit, "adpcm", r[y], emit);
    case Op.MIDISTOP_o:
      return stop(rabbit, "midi", emit);
    case Op.WAVSTOP_o:
      return stop(rabbit, "adpcm", emit);
    case Op.VOL_r:
      return setVolume(audio, "volume", r[y], emit);
    case Op.MVOL_r:
      return setVolume(audio, "masterVolume", r[y], emit);
    case Op.MUSIC_r:
      r[y] = audio.player;
      return;

    case Op.SRC_rr:
      return load(cpu, x, rabbit.sources[r[y] % SOURCE_COUNT]);
    case Op.SEND_rr:
      network.value = (r[x] << 8) | r[y];
      network.send = SendState.Full;
      network.nextPoll = clock.time;
      return emit({ type: "send", value: network.value });
    case Op.SENDREADY_r:
      return load(cpu, y, network.send);
    case Op.TRAME_iiii:
      network.subject = wordAt(memory, pc + 1) * 0x10000 + wordAt(memory, pc + 3);
      return;
    // A poll takes no virtual time, so the bits for a request and for a download are never set.
    case Op.DOWNLOAD_r:
      return load(cpu, y, rabbit.waiting ? 1 : 0);
    case Op.LASTPING_rr: {
      const seconds = Math.floor(clock.time / 1000) - Math.floor(network.lastAnswer / 1000);
      setPair(cpu, x, y, Math.min(seconds, 0xffff));
      return test(cpu, Number(seconds > 0));
    }
    default:
      return refuse(rabbit, pc, memory[pc], emit);
  }
}

function wait({ cpu, clock }: Rabbit, steps: number): void {
  cpu.w = steps;
  if (steps > 0) clock.allowance = 0;
}

function refuse(rabbit: Rabbit, pc: number, opcode: number, emit: Emit): void {
  if (raise(rabbit.cpu, Interrupt.UnknownOpcode)) {
    rabbit.cpu.r[0] = opcode;
    rabbit.clock.allowance = 0;
  } else {
    restart(rabbit);
    emit({ type: "reset", pc, opcode });
  }
}

function light({ cpu: { r }, leds, clock }: Rabbit, led: number, steps: number, emit: Emit): void {
  if (led >= leds.length || !fade(leds[led], r, steps, clock.time)) return;
  emit({ type: "led", led, colour: [r[0], r[1], r[2]], fade: steps * STEP_TIME });
}

function drive({ ears, clock }: Rabbit, ear: number, motion: number, emit: Emit): void {
  if (ears[ear].motion === motion) return;
  advanceEar(ears[ear], clock.time).motion = motion;
  const { position } = viewEar(ears[ear], clock.time);
  emit({ type: "ear", ear, motion: MOTIONS[motion], position });
}

function play({ audio, clock, running }: Rabbit, player: Player, music: number, emit: Emit): void {
  silence(audio, clock.time, emit);
  const duration = running?.duration(music, player);
  if (duration === undefined) return emit({ type: "no-music", music });
  audio.player = PLAYERS.indexOf(player);
  audio.music = music;
  audio.end = clock.time + duration;
  emit({ type: "play", player, music, duration });
}

function stop({ audio, clock }: Rabbit, player: Player, emit: Emit): void {
  if (PLAYERS[audio.player] === player) silence(audio, clock.time, emit);
}

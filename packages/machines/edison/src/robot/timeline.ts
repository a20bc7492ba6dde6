import { formatRegister } from "../registers.js";
import type { Activity, RegisterWrite, TimedActivity } from "./activity.js";
import { formatStimulus } from "./stimulus.js";

const TIME_WIDTH = 7;
const NOTE_NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
/** The A of 440 Hz, in semitones from the C of octave 0. */
const CONCERT_A = 57;

/** One line of the timeline, without its ending. */
export function formatActivity(activity: TimedActivity): string {
  return `${formatTime(activity.time)}  ${describe(activity)}`;
}

/** A register write as a line of the timeline, without its ending. */
export function formatRegisterWrite({ time, register, value }: RegisterWrite): string {
  return `${formatTime(time)}    ${formatRegister(register)} = ${value}`;
}

/** A time as the timeline shows it, in whole milliseconds. */
export function formatTime(milliseconds: number): string {
  return `${String(Math.floor(milliseconds)).padStart(TIME_WIDTH)} ms`;
}

function describe(activity: Activity): string {
  switch (activity.type) {
    case "led":
      return `${activity.led === "tracker" ? "line tracker" : activity.led} LED ${onOrOff(activity)}`;
    case "motor": {
      const { side, motion, speed, distance } = activity;
      if (speed === 0) return `${side} motor ${motion === "coast" ? "coasts" : "stops"}`;
      return `${side} motor ${motion}, speed ${speed}${distance ? `, for ${distance} cm` : ""}`;
    }
    case "sound": {
      const { source, frequency, duration } = activity;
      const note = source === "tune" && frequency > 0 ? `note ${nameNote(frequency)}, ` : "";
      return `${source} ${note}${frequency > 0 ? `${frequency} Hz` : "rest"} for ${duration} ms`;
    }
    case "silence":
      return `${activity.source} ${activity.isError ? "ends at a bad note" : "ends"}`;
    case "beam":
      return `obstacle detection ${onOrOff(activity)}`;
    case "transmit":
      return `IR sends ${activity.character}`;
    case "output":
      return `debug: ${activity.space}[${activity.address}] = ${activity.value}`;
    case "input":
      return `input: ${formatStimulus(activity.stimulus)}`;
    case "end":
      return activity.fault ? `program fails with ${activity.fault}` : "program ends";
  }
}

function onOrOff({ isOn }: { isOn: boolean }): string {
  return isOn ? "on" : "off";
}

function nameNote(frequency: number): string {
  const semitones = CONCERT_A + Math.round(12 * Math.log2(frequency / 440));
  return `${NOTE_NAMES[semitones % 12]}${Math.floor(semitones / 12)}`;
}

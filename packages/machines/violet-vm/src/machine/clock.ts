/** The milliseconds of one step. A rabbit takes 20 a second. */
export const STEP_TIME = 50;
/** How many instructions may run before a step ends by itself. */
export const MAX_STEP_INSTRUCTIONS = 1_000_000;
/** The steps between two timer interrupts. */
export const TIMER_PERIOD = 20;
/** The latest virtual time, in milliseconds: nearly 9,000 years. */
export const MAX_TIME = 2 ** 48;

/** Virtual time. It stands still within a step. */
export interface Clock {
  time: number;
  /** When the next step begins. */
  nextStep: number;
  /** How many more instructions this step may run. */
  allowance: number;
  /** The steps until the timer interrupt. */
  timer: number;
}

export function createClock(): Clock {
  return { time: 0, nextStep: 0, allowance: 0, timer: TIMER_PERIOD };
}

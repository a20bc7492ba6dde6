import type { Clock } from "@vm/link";
import type { CoilSettings, SetRule } from "../messages.js";

enum Mode {
  Pulse = 1,
  DelayedPulse,
  PulseUntilRelease,
  Hold,
  HoldUntilSecondSwitch,
}

/** One coil's driver: its timing, and its hardware rule. */
export class Coil {
  /** The power that the coil gets now, from 0 to 99. */
  power = 0;
  settings: CoilSettings | undefined;
  #rule: SetRule | undefined;
  /** What it is being driven with, and whether that will end in a hold. */
  #drive: { settings: CoilSettings; holds: boolean; isByRule: boolean } | undefined;
  #readyAt = -Infinity;
  #cancelPulse: (() => void) | undefined;
  #cancelDelay: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly onChange: (power: number) => void,
  ) {}

  /** What keeps it from firing now, in words that follow its name. */
  get hindrance(): string | undefined {
    if (this.#drive) return this.#drive.holds ? "is being held" : "is in the middle of a pulse";
    const left = Math.ceil(this.#readyAt - this.clock.now());
    return left > 0 ? `is recycling for ${left} ms more` : undefined;
  }

  /** Whether a release would end anything. */
  get isHeld(): boolean {
    return this.#drive?.holds ?? false;
  }

  /** Does nothing while the coil is active or recycling. */
  fire(settings: CoilSettings, holds: boolean, isByRule = false): void {
    if (this.hindrance) return;
    this.#drive = { settings, holds, isByRule };
    const afterPulse = (): void => (holds ? this.#setPower(settings.holdPower) : this.#stop());
    if (settings.pulseMs === 0) return afterPulse();
    this.#cancelPulse = this.clock.after(settings.pulseMs, afterPulse);
    this.#setPower(settings.pulsePower);
  }

  /** Ends a hold. A plain pulse runs its course. */
  release(): void {
    if (this.isHeld) this.#stop();
  }

  /** A coil that the old rule was holding is let go, since no switch could end that any more. */
  setRule(rule: SetRule | undefined): void {
    this.#cancelDelay?.();
    this.#cancelDelay = undefined;
    if (this.#drive?.isByRule) this.release();
    this.#rule = rule;
  }

  /** Turns it off, and keeps any switch from turning it on again. */
  disable(): void {
    this.setRule(undefined);
    this.#stop();
  }

  onSwitch(number: number, isClosed: boolean): void {
    const rule = this.#rule;
    if (!rule) return;
    const { mode } = rule;
    const isStopped =
      (number === rule.switch1 &&
        isClosed === rule.switch1Inverted &&
        mode >= Mode.PulseUntilRelease) ||
      (number === rule.switch2 &&
        isClosed !== rule.switch2Inverted &&
        mode === Mode.HoldUntilSecondSwitch);
    if (isStopped) {
      if (this.#drive?.isByRule) this.#stop();
    } else if (number === rule.switch1 && isClosed !== rule.switch1Inverted) {
      if (mode !== Mode.DelayedPulse) return this.fire(rule, mode >= Mode.Hold, true);
      this.#cancelDelay ??= this.clock.after(rule.delayMs, () => {
        this.#cancelDelay = undefined;
        this.fire(rule, false, true);
      });
    }
  }

  #stop(): void {
    if (!this.#drive) return;
    this.#cancelPulse?.();
    this.#readyAt = this.clock.now() + this.#drive.settings.recycleMs;
    this.#drive = undefined;
    this.#setPower(0);
  }

  #setPower(power: number): void {
    if (power === this.power) return;
    this.power = power;
    this.onChange(power);
  }
}

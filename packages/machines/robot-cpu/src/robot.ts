import { isPromise, type HostPort } from "@vm/machine";

/** What `rinit`, `rsens` and `rspeed` talk to. */
export interface Robot {
  /** Starts the communication. */
  init?(): void;
  /** The readings, which go to the registers from R0 up. */
  sense(): ArrayLike<number>;
  /** Sets the motors' speeds. */
  drive(right: number, left: number): void;
  /** Its state, for the machine's snapshots. With this, a reverse step moves it back. */
  save?(): Uint8Array;
  /** Returns to a saved state, or throws a `DecodeError` and stays as it is. */
  restore?(state: Uint8Array): void;
}

/**
 * The robot behind a machine's port. One that saves its state is part of the machine, so a replay
 * has to drive it again. Any other is outside, and a replay takes its readings from the journal.
 */
export function connect(robot: Robot, port: HostPort): Required<Omit<Robot, "save" | "restore">> {
  const call = <Answer>(name: string, question: () => Answer): Answer =>
    robot.save && robot.restore ? port.consult(name, question) : port.ask(name, question);
  return {
    // Neither is an answer, so whatever they return is dropped.
    init() {
      call("robot.init", () => {
        robot.init?.();
      });
    },
    drive(right, left) {
      call("robot.drive", () => {
        robot.drive(right, left);
      });
    },
    sense: () =>
      call("robot.sense", () => {
        const readings = robot.sense();
        return isPromise(readings) ? readings : Array.from(readings);
      }),
  };
}

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Status } from "../worker/run/bench.js";
import type { Move } from "../worker/run/runner.js";
import type { Control } from "./use-runner.js";

interface Props {
  control: Control;
  hasDevice: boolean;
  isFullSpeed: boolean;
  onFullSpeed: (isOn: boolean) => void;
}

interface Action {
  name: string;
  hint: string;
  key: string;
  isPossible: boolean;
  act: () => void;
}

function actionsOf({ status, details, isCurrent, runner, drive, restart }: Control): Action[] {
  const isRunning = status?.state === "running";
  // After an edit the program starts again, however the last run has ended.
  const canGo = !isCurrent || (status !== undefined && !["halted", "fault"].includes(status.state));
  const canGoBack = isCurrent && status !== undefined && status.steps.now > 0;
  const isInCall = details !== undefined && details.calls.count > details.focus.frame + 1;
  const move = (name: Move) => (): void => drive(() => runner.move(name));
  const toggle = (): void => {
    if (!canGo) restart();
    drive(() => (isRunning && isCurrent ? runner.pause() : runner.run()));
  };
  const rows: [string, string, string, boolean, () => void][] = [
    [isRunning ? "Pause" : "Run", "Run or pause", "F8", canGo || status !== undefined, toggle],
    ["Step", "One instruction", "F7", canGo, move("step")],
    ["Step into", "One line, into a call", "F11", canGo, move("stepInto")],
    ["Step over", "One line, over any call", "F10", canGo, move("stepOver")],
    [
      "Step out",
      "Until this call returns",
      "Shift+F11",
      canGo && isCurrent && isInCall,
      move("stepOut"),
    ],
    ["Step back", "Undo one instruction", "Shift+F7", canGoBack, move("back")],
    ["Run back", "Back to a breakpoint, or the start", "Shift+F8", canGoBack, move("backContinue")],
    ["Restart", "Start again", "Control+F8", true, restart],
  ];
  return rows.map(([name, hint, key, isPossible, act]) => ({ name, hint, key, isPossible, act }));
}

/** The moves, the history, and where the run has come to. */
export function Toolbar({ control, hasDevice, isFullSpeed, onFullSpeed }: Props): JSX.Element {
  const { status, runner, drive } = control;
  const actions = useRef<Action[]>([]);
  actions.current = actionsOf(control);

  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const key = [event.ctrlKey && "Control", event.shiftKey && "Shift", event.key].filter(
        Boolean,
      );
      const action = actions.current.find((each) => each.key === key.join("+"));
      if (!action) return;
      event.preventDefault();
      if (action.isPossible) action.act();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <div class="toolbar">
      <div class="row">
        {actions.current.map(({ name, hint, key, isPossible, act }, index) => (
          <button
            class={index === 0 ? "primary" : ""}
            title={`${hint} (${key})`}
            aria-keyshortcuts={key}
            aria-disabled={!isPossible}
            onClick={isPossible ? act : undefined}
          >
            {name}
          </button>
        ))}
        {hasDevice && (
          <label class="small">
            <input
              type="checkbox"
              checked={isFullSpeed}
              onChange={() => onFullSpeed(!isFullSpeed)}
            />{" "}
            Full speed
          </label>
        )}
        <History steps={status?.steps} onSeek={(step) => drive(() => runner.seek(step))} />
      </div>
      <StatusLine {...control} />
    </div>
  );
}

interface HistoryProps {
  steps: Status["steps"] | undefined;
  onSeek: (step: number) => void;
}

function History({ steps, onSeek }: HistoryProps): JSX.Element {
  const { now = 0, first = 0, last = 0 } = steps ?? {};
  // The thumb follows the hand until the machine has caught up with it, or the hand lets go.
  const [wanted, setWanted] = useState<number>();
  useEffect(() => {
    if (wanted === now) setWanted(undefined);
  }, [now, wanted]);
  return (
    <label class="history small muted">
      History
      <input
        type="range"
        min={first}
        max={last}
        value={wanted ?? now}
        disabled={first === last}
        onInput={({ currentTarget: { valueAsNumber } }) => {
          setWanted(valueAsNumber);
          onSeek(valueAsNumber);
        }}
        onBlur={() => setWanted(undefined)}
        onPointerUp={() => setWanted(undefined)}
      />
    </label>
  );
}

function StatusLine({ status, refusal }: Control): JSX.Element {
  const count = (steps: number): string => steps.toLocaleString("en");
  return (
    <p
      class="status small"
      role="status"
      aria-live={status?.state === "running" ? "off" : "polite"}
    >
      {refusal && <strong class="fault">It cannot run as it is</strong>}
      {status && (
        <>
          <strong class={status.state === "fault" ? "fault" : ""}>{status.message}</strong>{" "}
          <span class="muted">
            · step {count(status.steps.now)}
            {status.steps.last > status.steps.now && ` of ${count(status.steps.last)}`}
          </span>
        </>
      )}
      {status?.next && status.state !== "fault" && (
        <>
          {" "}
          <span class="muted">· next</span> <code>{status.next.text}</code>
        </>
      )}
    </p>
  );
}

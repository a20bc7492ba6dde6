import type { JSX } from "preact";
import { hex } from "../../parts/format.js";
import { Panel } from "../../parts/panel.js";
import type { Details, Some } from "../../worker/run/details.js";
import type { Control } from "../use-runner.js";

interface Props {
  control: Control;
  details: Details;
  /** Whether several files run, so that a line has to name its own. */
  hasFiles: boolean;
}

/** Says how much of a list is left out, if any is. */
export function More({ of: { items, count } }: { of: Some<unknown> }): JSX.Element | null {
  const rest = count - items.length;
  return rest > 0 ? <span class="muted">and {rest.toLocaleString("en")} more</span> : null;
}

export function Calls({
  control,
  details: { focus, threads, calls },
  hasFiles,
}: Props): JSX.Element {
  const select = (frame: number, thread: number): void =>
    control.drive(() => control.runner.select(frame, thread));
  const isListed = threads.items.some(({ id }) => id === focus.thread);
  const chooser = threads.count > 1 && (
    <select
      aria-label="Thread"
      value={focus.thread}
      onChange={({ currentTarget }) => select(0, Number(currentTarget.value))}
    >
      {!isListed && <option value={focus.thread}>thread {focus.thread}</option>}
      {threads.items.map(({ id, name, status }) => (
        <option value={id}>{status === "ready" ? name : `${name} (${status})`}</option>
      ))}
      {threads.count > threads.items.length && (
        <option disabled>and {threads.count - threads.items.length} more</option>
      )}
    </select>
  );
  return (
    <Panel title="Call stack" tools={chooser}>
      <div class="calls mono">
        {calls.items.map(({ name, pc, file = "", line }, frame) => (
          <button
            class="plain"
            aria-pressed={frame === focus.frame}
            onClick={() => select(frame, focus.thread)}
          >
            <span>{name}</span>{" "}
            <span class="muted">
              {line === undefined ? `0x${hex(pc, 4)}` : `${hasFiles ? `${file}:` : "line "}${line}`}
            </span>
          </button>
        ))}
        {control.status?.state === "running" && <span class="muted">Pause to see it.</span>}
        <More of={calls} />
      </div>
    </Panel>
  );
}

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

/** What every view of a device is given. */
export interface ViewProps<Scene> {
  scene: Scene;
  touch: (control: string, value: number) => void;
  /** Converts the program to one of its system's targets. */
  build: (target: string) => Promise<Uint8Array>;
}

interface ControlProps {
  name: string;
  touch: ViewProps<unknown>["touch"];
  /** What the machine has. A control keeps no value of its own, so the two cannot disagree. */
  value: number | boolean;
  children: ComponentChildren;
}

/** A tap lasts at least this long, so that a program which polls sees it. */
const SHORTEST_PRESS = 150;

/** A button that is down for as long as it is held, by pointer or by key. */
export function PushButton(props: ControlProps & { label?: string }): JSX.Element {
  const { name, touch, value, label = name, children } = props;
  const [since, setSince] = useState<number>();
  const press = (): void => {
    if (since === undefined) touch(name, 1);
    setSince(since ?? performance.now());
  };
  const release = (): void => {
    if (since !== undefined)
      setTimeout(() => touch(name, 0), since + SHORTEST_PRESS - performance.now());
    setSince(undefined);
  };
  return (
    <button
      aria-label={label}
      aria-pressed={Boolean(value)}
      class="push"
      onPointerDown={press}
      onPointerUp={release}
      onPointerLeave={release}
      onBlur={release}
      onKeyUp={release}
      onKeyDown={({ key }) => (key === " " || key === "Enter") && press()}
    >
      {children}
    </button>
  );
}

export function Switch({ name, touch, value, children }: ControlProps): JSX.Element {
  return (
    <label>
      <input
        type="checkbox"
        checked={Boolean(value)}
        onChange={({ currentTarget }) => touch(name, Number(currentTarget.checked))}
      />{" "}
      {children}
    </label>
  );
}

export function Slider(props: ControlProps & { max: number; unit: string }): JSX.Element {
  const { name, touch, value, max, unit, children } = props;
  return (
    <label>
      {children}{" "}
      <input
        type="range"
        max={max}
        value={Number(value)}
        onInput={({ currentTarget }) => touch(name, Number(currentTarget.value))}
      />{" "}
      <span class="reading" aria-hidden>
        {value} {unit}
      </span>
    </label>
  );
}

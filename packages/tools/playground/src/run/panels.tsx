import type { System } from "@vm/catalog";
import type { JSX, TargetedEvent, TargetedKeyboardEvent } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { hex, printable } from "../parts/format.js";
import { Panel } from "../parts/panel.js";
import type { Frame } from "../worker/runner.js";
import { offeredOptions, type Project } from "./project.js";

export function Console({
  output,
  onType,
}: {
  output: string;
  onType: (text?: string) => void;
}): JSX.Element {
  const screen = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => screen.current?.scrollTo({ top: screen.current.scrollHeight }), [output]);
  const onKeyDown = ({ key, currentTarget }: TargetedKeyboardEvent<HTMLInputElement>): void => {
    if (key !== "Enter") return;
    onType(currentTarget.value);
    currentTarget.value = "";
  };
  const tools = (
    <>
      <input type="text" aria-label="A line of input" placeholder="Input ⏎" onKeyDown={onKeyDown} />
      <button onClick={() => onType()}>End input</button>
    </>
  );
  return (
    <Panel title="Console" tools={tools}>
      <pre ref={screen} class="console padded" tabIndex={0}>
        {output}
      </pre>
    </Panel>
  );
}

/** What the last step has changed stands out. */
export function Registers({ registers, steps }: Frame): JSX.Element {
  const last = useRef(new Map(registers));
  const before = useMemo(() => last.current, [steps]);
  last.current = new Map(registers);
  return (
    <Panel title="Registers">
      <dl class="registers padded mono" tabIndex={0}>
        {registers.map(([name, value]) => (
          <div title={value}>
            <dt>{name}</dt>
            <dd class={before.get(name) === value ? "" : "changed"}>{value}</dd>
          </div>
        ))}
        {registers.length === 0 && <span class="muted">None yet</span>}
      </dl>
    </Panel>
  );
}

export function Memory({
  address,
  unitSize,
  bytes,
  onWatch,
}: Frame["memory"] & { onWatch: (address: number) => void }): JSX.Element {
  const perRow = innerWidth < 700 ? 8 : 16;
  const rows = Array.from({ length: Math.ceil(bytes.length / perRow) }, (_, row) => {
    const part = Array.from(bytes.subarray(row * perRow, (row + 1) * perRow));
    const digits = part
      .map((byte) => hex(byte, 2))
      .join(" ")
      .padEnd(3 * perRow);
    return `${hex(address + (row * perRow) / unitSize, 6)}  ${digits} ${part.map(printable).join("")}`;
  });
  const onInput = ({ currentTarget }: TargetedEvent<HTMLInputElement>): void => {
    if (Number.isSafeInteger(Number(currentTarget.value))) onWatch(Number(currentTarget.value));
  };
  return (
    <Panel
      title="Memory"
      tools={<input type="text" aria-label="Address" placeholder="0x0" onInput={onInput} />}
    >
      <pre class={`scrolls padded ${rows.length > 0 ? "" : "muted"}`}>
        {rows.join("\n") || "Nothing at this address"}
      </pre>
    </Panel>
  );
}

interface SettingsProps {
  system: System;
  project: Project;
  onChange: (project: Project) => void;
}

export function Settings({ system, project, onChange }: SettingsProps): JSX.Element {
  const given = [
    project.args && "arguments",
    ...Object.keys(project.options).filter((name) => project.options[name]),
  ].filter(Boolean);
  return (
    <details class="panel">
      <summary>Settings{given.length > 0 && `: ${given.join(", ")}`}</summary>
      <div class="stack padded small">
        {offeredOptions(system).map(({ name, kind, choices, description }) => {
          const value = Object.hasOwn(project.options, name) ? project.options[name] : "";
          const set = (text: string): void =>
            onChange({ ...project, options: { ...project.options, [name]: text } });
          const onInput = ({ currentTarget }: { currentTarget: { value: string } }): void =>
            set(currentTarget.value);
          const caption = (
            <span>
              {name} <span class="muted">{description}</span>
            </span>
          );
          if (kind === "flag") {
            return (
              <label>
                <input
                  type="checkbox"
                  checked={value !== ""}
                  onChange={() => set(value ? "" : "on")}
                />{" "}
                {caption}
              </label>
            );
          }
          return (
            <label class="field">
              {caption}
              {choices ? (
                <select {...{ value, onInput }}>
                  {["", ...choices].map((choice) => (
                    <option>{choice}</option>
                  ))}
                </select>
              ) : kind === "input" || kind === "texts" ? (
                <textarea
                  rows={Math.min(12, value.split("\n").length + 1)}
                  wrap="off"
                  spellcheck={false}
                  {...{ value, onInput }}
                />
              ) : (
                <input type="text" {...{ value, onInput }} />
              )}
            </label>
          );
        })}
        {system.takesArguments && (
          <label class="field">
            arguments
            <input
              type="text"
              value={project.args}
              onInput={({ currentTarget }) => onChange({ ...project, args: currentTarget.value })}
            />
          </label>
        )}
      </div>
    </details>
  );
}

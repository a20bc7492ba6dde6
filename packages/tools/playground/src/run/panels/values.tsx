import type { Scalar, Variable } from "@vm/machine";
import type { JSX, TargetedKeyboardEvent } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Panel } from "../../parts/panel.js";
import type { Details, Some } from "../../worker/run/details.js";
import type { Desk } from "../desk.js";
import type { Control } from "../use-runner.js";
import { More } from "./calls.js";

type Value = Variable & { width?: number };

/** A value of more characters than this gets a row to itself. */
const SHORT = 16;

function format({ value, width = 64 }: Omit<Value, "name">, isHex: boolean): string {
  const isWhole = typeof value === "bigint" || Number.isSafeInteger(value);
  if (!isHex || !isWhole || width === 1) return String(value);
  const whole = BigInt(value);
  return `0x${(whole < 0 ? BigInt.asUintN(width, whole) : whole).toString(16)}`;
}

/** The variables, registers and flags of the selected frame. Each can be set. */
export function Values({ control, details }: { control: Control; details: Details }): JSX.Element {
  const { variables, registers } = details;
  const [isHex, setHex] = useState(false);
  const common = (prefix: string): Pick<GridProps, "isHex" | "steps" | "onSet"> => ({
    isHex,
    steps: details.steps,
    onSet: (name, text) => control.attempt(() => control.runner.set(`\`${prefix}${name}\``, text)),
  });
  const flags = registers.items.filter(({ role }) => role === "flags");
  const others = registers.items.filter(({ role }) => role !== "flags");
  const toggle = (
    <button aria-pressed={isHex} onClick={() => setHex(!isHex)}>
      Hex
    </button>
  );
  return (
    <>
      {variables.count > 0 && (
        <Panel title="Variables">
          <Grid values={variables} {...common("")} />
        </Panel>
      )}
      <Panel title="Registers" tools={toggle}>
        <Grid values={{ items: others, count: registers.count - flags.length }} {...common("$")} />
        {flags.length > 0 && (
          <div class="flags" role="group" aria-label="Flags">
            <Grid values={{ items: flags, count: flags.length }} {...common("$")} />
          </div>
        )}
      </Panel>
    </>
  );
}

interface GridProps {
  values: Some<Value>;
  isHex: boolean;
  steps: number;
  onSet: (name: string, text: string) => void;
}

/** What the last move has changed stands out. */
function Grid({ values, isHex, steps, onSet }: GridProps): JSX.Element {
  const now = new Map<string, Scalar>(values.items.map(({ name, value }) => [name, value]));
  const last = useRef(now);
  const before = useMemo(() => last.current, [steps]);
  last.current = now;
  return (
    <div class="values padded mono">
      {values.items.map((each) => (
        <Cell
          key={each.name}
          name={each.name}
          text={format(each, isHex)}
          hasChanged={before.has(each.name) && !Object.is(before.get(each.name), each.value)}
          onSet={(text) => onSet(each.name, text)}
        />
      ))}
      <More of={values} />
    </div>
  );
}

interface CellProps {
  name: string;
  text: string;
  hasChanged: boolean;
  onSet: (text: string) => void;
}

function Cell({ name, text, hasChanged, onSet }: CellProps): JSX.Element {
  const [first, setFirst] = useState<string>();
  const field = useRef<HTMLInputElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => field.current?.select(), [first]);
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLInputElement>): void => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    if (event.key === "Enter") onSet(event.currentTarget.value);
    button.current?.focus();
  };
  return (
    <div class={name.length + text.length > SHORT ? "long" : ""}>
      <span class="muted">{name}</span>
      <button
        ref={button}
        class={hasChanged ? "plain changed" : "plain"}
        aria-label={`${name} is ${text}. Set it`}
        title={text}
        onClick={() => setFirst(text)}
      >
        {text}
      </button>
      {first !== undefined && (
        <input
          ref={field}
          type="text"
          aria-label={`New value of ${name}`}
          defaultValue={first}
          onKeyDown={onKeyDown}
          onBlur={() => setFirst(undefined)}
        />
      )}
    </div>
  );
}

interface ExpressionsProps {
  desk: Desk;
  details: Details;
  expressions: string[];
}

export function Expressions({ desk, details, expressions }: ExpressionsProps): JSX.Element {
  const onKeyDown = ({ key, currentTarget }: TargetedKeyboardEvent<HTMLInputElement>): void => {
    if (key !== "Enter" || !currentTarget.value.trim()) return;
    desk.set({ expressions: [...new Set([...expressions, currentTarget.value.trim()])] });
    currentTarget.value = "";
  };
  const field = (
    <input
      type="text"
      aria-label="An expression to show"
      placeholder="Add ⏎"
      onKeyDown={onKeyDown}
    />
  );
  return (
    <Panel title="Expressions" tools={field}>
      <div class="calls mono">
        {details.values.map(([text, value]) => (
          <div key={text} class="expression">
            <span class="muted">{text}</span>{" "}
            {typeof value === "object" ? (
              <span class="fault">{value.problem}</span>
            ) : (
              <span>{String(value)}</span>
            )}
            <button
              class="plain muted"
              aria-label={`Remove ${text}`}
              onClick={() => desk.set({ expressions: expressions.filter((each) => each !== text) })}
            >
              ×
            </button>
          </div>
        ))}
      </div>
    </Panel>
  );
}

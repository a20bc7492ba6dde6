import type { SystemOption } from "@vm/catalog";
import type { JSX } from "preact";
import { OptionsForm } from "../parts/options-form.js";
import { usesOf } from "../parts/options.js";
import { Problem } from "../parts/panel.js";
import type { Editing } from "./work.js";

interface Props extends Editing {
  options: SystemOption[];
  /** The protocol's usual speed. */
  baudRate: number | undefined;
  /** Why the options are refused. */
  problem: string | undefined;
}

/** The options of the decoder, the encoder and the simulator, and a serial port's speed. */
export function Settings({ options, baudRate, problem, state, set }: Props): JSX.Element {
  const given = options.flatMap((option) =>
    usesOf(option, state.options).map((use) => `${option.name} ${use}`),
  );
  const names = options.map(({ name }) => name);
  return (
    <>
      <details class="panel settings">
        <summary>
          Settings <span class="given">{(given.length > 0 ? given : names).join(", ")}</span>
        </summary>
        <div class="options padded small">
          <OptionsForm
            options={options}
            texts={state.options}
            onChange={(texts) => set({ options: texts })}
          />
          <label class="field">
            <span>
              baud{" "}
              <span class="muted">
                a serial port's speed, from when it is next connected
                {baudRate && ` (default: ${baudRate})`}
              </span>
            </span>
            <input
              type="text"
              inputMode="numeric"
              value={state.baud}
              onInput={({ currentTarget }) => set({ baud: currentTarget.value.trim() })}
            />
          </label>
        </div>
      </details>
      <Problem text={problem} />
    </>
  );
}

import type { JSX } from "preact";
import { OptionsForm } from "../../parts/options-form.js";
import { textOf } from "../../parts/options.js";
import { commandLineOf, settingsOf } from "../command-line.js";
import type { Desk } from "../desk.js";
import { builtName } from "../exports.js";
import { isBinary, type Job, type Sheet } from "../sheets.js";

interface Props {
  desk: Desk;
  job: Job;
  /** The one that Download builds. */
  program: Sheet | undefined;
}

export function Settings({ desk, job, program }: Props): JSX.Element {
  const { system } = desk;
  const options = settingsOf(system);
  const given = options.map(({ name }) => name).filter((name) => textOf(job.options, name).trim());
  if (job.args) given.unshift("arguments");
  const running = job.sheets.filter(({ role }) => role === "program");
  const commands = [commandLineOf(system, job, "run", running)];
  if (program && !isBinary(system, program))
    commands.push(commandLineOf(system, job, "asm", [program], builtName(system, program)));
  return (
    <details class="panel">
      <summary>Settings{given.length > 0 && `: ${given.join(", ")}`}</summary>
      <div class="stack padded small">
        {system.takesArguments && (
          <label class="field">
            arguments
            <input
              type="text"
              value={job.args}
              onInput={({ currentTarget }) => desk.set({ args: currentTarget.value })}
            />
          </label>
        )}
        <OptionsForm
          options={options}
          texts={job.options}
          onChange={(texts) => desk.set({ options: texts })}
        />
        <div class="field">
          <span class="muted">The same on the command line</span>
          <pre class="commands">{commands.join("\n")}</pre>
        </div>
      </div>
    </details>
  );
}

import type { JSX } from "preact";
import { Panel } from "../../parts/panel.js";
import type { Binding, Place } from "../../worker/run/places.js";
import { change } from "../arrange.js";
import type { Desk } from "../desk.js";
import { isProgram, type Mark, type Sheet } from "../sheets.js";

interface Props {
  desk: Desk;
  sheets: Sheet[];
  bindings: Binding[];
  onGo: (place: Place) => void;
}

export function Breakpoints({ desk, sheets, bindings, onGo }: Props): JSX.Element | null {
  const all = sheets
    .filter(isProgram)
    .flatMap((sheet) => sheet.marks.map((mark) => ({ sheet, mark })));
  if (all.length === 0) return null;
  return (
    <Panel title="Breakpoints">
      <div class="breakpoints small">
        {all.map(({ sheet: { id, name: file, marks, role }, mark }) => {
          const { line, condition = "" } = mark;
          const where = `${file}:${line}`;
          const binding = bindings.find((each) => each.file === file && each.line === line);
          const replace = (...others: Mark[]): void => {
            const next = marks.flatMap((each) => (each === mark ? others : each));
            desk.arrange((now) => change(now, id, { marks: next }));
          };
          const isMoved = binding?.stopsOn !== undefined && binding.stopsOn !== line;
          return (
            <div key={`${id} ${line}`} class="row file-bar">
              <button class="plain mono" onClick={() => onGo({ file, line })}>
                {where}
              </button>
              {isMoved && <span class="muted">stops on line {binding.stopsOn}</span>}
              {role === "spare" && <span class="muted">not in the run</span>}
              <input
                type="text"
                aria-label={`Condition at ${where}`}
                placeholder="Condition, such as $steps > 100"
                spellcheck={false}
                value={condition}
                onInput={({ currentTarget: { value } }) =>
                  replace(value ? { line, condition: value } : { line })
                }
              />
              <button aria-label={`Remove the breakpoint at ${where}`} onClick={() => replace()}>
                ×
              </button>
              {binding?.problem && <span class="fault whole">{binding.problem}</span>}
            </div>
          );
        })}
      </div>
    </Panel>
  );
}

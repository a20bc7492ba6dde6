import { toHex } from "@vm/binary";
import type { NamedBytes } from "@vm/catalog";
import { NOTATIONS } from "@vm/link/dump";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { download, encodeText } from "../parts/format.js";
import { OpenButton } from "../parts/open-button.js";
import { Panel, Problem, Tabs } from "../parts/panel.js";
import type { Remote } from "../remote.js";
import type { Choices, Misreading, Reading } from "../worker/protocol/capture.js";
import type { List, Setup, Talker } from "../worker/talker.js";
import { useLatest } from "./latest.js";
import { Log } from "./log.js";
import { useSending, type Target } from "./sending.js";
import { counted } from "./wording.js";
import { TYPED, type Editing } from "./work.js";

interface Props extends Editing {
  talker: Remote<Talker>;
  /** Changes with the options. */
  setup: Setup;
  target: Target;
  files: NamedBytes[];
  onAdd: (file: NamedBytes) => void;
  onRemove: (file: NamedBytes) => void;
  onEdit: (list: List, number: number) => void;
}

/** A browser takes seconds to lay out a much longer text in a field, so it becomes a file. */
const LONGEST_TYPED = 100_000;
const NO_CHOICES: Choices = {};
const READINGS = { ...NOTATIONS, raw: "the file's own bytes" };
const OFFSETS = { hexadecimal: "hexadecimal", octal: "octal", decimal: "decimal" };
const SIDES = { host: "the host", device: "the device" };

export function CapturePanel(props: Props): JSX.Element {
  const { talker, setup, target, files, state, set, onAdd, onRemove, onEdit } = props;
  const field = useRef<HTMLTextAreaElement>(null);
  const file = files.find(({ name }) => name === state.shown);
  const name = file?.name ?? TYPED;
  const content = file?.bytes ?? state.typed;
  const choices = new Map(state.choices).get(name) ?? NO_CHOICES;
  const choose = (changes: Choices): void =>
    set({ choices: [...new Map(state.choices).set(name, { ...choices, ...changes })] });

  const decoded = useLatest(() => talker.decode(content, choices), [content, choices, setup]);
  const outcome = decoded.problem ? undefined : decoded.result;
  const reading = outcome && "size" in outcome ? outcome : undefined;
  const misreading = outcome && "problem" in outcome ? outcome : undefined;
  const { send, notice } = useSending(target, () => talker.captured(), outcome);

  /** False if the text is too long for the field, and has become a file. */
  function fits(text: string): boolean {
    if (text.length > LONGEST_TYPED) onAdd({ name: "pasted.txt", bytes: encodeText(text) });
    return text.length <= LONGEST_TYPED;
  }

  function showPlace({ line, column }: Misreading): void {
    const before = state.typed.split("\n").slice(0, line - 1);
    const index = before.reduce((sum, { length }) => sum + length + 1, column - 1);
    field.current?.setSelectionRange(index, index + 1);
    field.current?.focus();
  }

  return (
    <Panel title="Decode a capture" tools={<OpenButton />}>
      <div class="capture">
        <div class="stack padded" aria-busy={decoded.isStale}>
          {files.length > 0 && (
            <Tabs
              names={["Typed", ...files.map((each) => each.name)]}
              chosen={file ? files.indexOf(file) + 1 : 0}
              onChoose={(index) => set({ shown: index > 0 ? files[index - 1].name : TYPED })}
            />
          )}
          {file ? (
            <div class="row small">
              <span class="spacer muted">A file of {counted(file.bytes.length, "byte")}</span>
              <button onClick={() => download(file.name, file.bytes)}>Download the file</button>
              <button onClick={() => onRemove(file)}>Remove</button>
            </div>
          ) : (
            <textarea
              ref={field}
              rows={6}
              wrap="off"
              aria-label="Capture"
              placeholder="Paste hex, a dump, an array or a string, or drop a file"
              spellcheck={false}
              value={state.typed}
              onPaste={(event) =>
                fits(event.clipboardData?.getData("text") ?? "") || event.preventDefault()
              }
              onInput={({ currentTarget: { value } }) => fits(value) && set({ typed: value })}
            />
          )}
          <div class="choices small">
            <Choice
              label="Read as"
              names={file ? READINGS : NOTATIONS}
              chosen={choices.notation}
              found={content.length > 0 ? reading?.notation : undefined}
              onChoose={(notation) => choose({ notation })}
            />
            <Choice
              label="Sent by"
              names={SIDES}
              chosen={choices.from}
              found={content.length > 0 ? reading?.from : undefined}
              onChoose={(from) => choose({ from })}
            />
            {(reading?.offsets ?? choices.offsets) && (
              <Choice
                label="Offsets"
                names={OFFSETS}
                chosen={choices.offsets}
                found={reading?.offsets}
                onChoose={(offsets) => choose({ offsets })}
              />
            )}
          </div>
          <Problem text={decoded.problem ?? misreading?.problem} />
          {misreading && !file && (
            <div>
              <button onClick={() => showPlace(misreading)}>Show the place</button>
            </div>
          )}
          {reading && content.length > 0 && (
            <>
              <Account reading={reading} choose={choose} />
              <div class="row small">
                {reading.from === "host" && (
                  <button onClick={send}>Play to the {target.name}</button>
                )}
                <button
                  onClick={() => void talker.captured().then((all) => download("capture.bin", all))}
                >
                  Download the bytes
                </button>
              </div>
              {notice}
            </>
          )}
        </div>
        <Log talker={talker} list="capture" revision={outcome} onEdit={onEdit} />
      </div>
    </Panel>
  );
}

interface AccountProps {
  reading: Reading;
  choose: (changes: Choices) => void;
}

/** Says how a capture was read, and every doubt about that. */
function Account({ reading, choose }: AccountProps): JSX.Element {
  const { size, notation, start, warnings, alternatives, stoppedAt } = reading;
  return (
    <div class="stack account" role="status">
      <p class="small">
        Read {counted(size, "byte")} as {READINGS[notation]}
        {size > start.length ? ", starting with" : ":"} <code>{toHex(start, " ")}</code>
      </p>
      {warnings.map((warning) => (
        <p class="notice">Note: {warning}.</p>
      ))}
      {alternatives.map((other) => (
        <p class="row notice">
          <span>It could also be {NOTATIONS[other]}, which gives other bytes.</span>
          <button onClick={() => choose({ notation: other })}>Read as {other}</button>
        </p>
      ))}
      {stoppedAt !== undefined && (
        <p class="notice">
          The list is full, so the last {counted(size - stoppedAt, "byte")} are not in it.{" "}
          <code>vm decode</code> has no such limit.
        </p>
      )}
    </div>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  names: Partial<Record<Value, string>>;
  chosen: Value | undefined;
  /** What is used when nothing is chosen. */
  found: Value | undefined;
  onChoose: (value: Value | undefined) => void;
}

function Choice<Value extends string>(props: ChoiceProps<Value>): JSX.Element {
  const { label, names, chosen, found, onChoose } = props;
  const guess = chosen ? undefined : found && names[found];
  return (
    <label class="field">
      <span class="muted">{label}</span>
      <select
        aria-label={label}
        value={chosen ?? ""}
        onInput={({ currentTarget: { value } }) => onChoose(value ? (value as Value) : undefined)}
      >
        <option value="">{guess ? `Automatic: ${guess}` : "Automatic"}</option>
        {Object.entries<string | undefined>(names).map(([value, name]) => (
          <option value={value}>{name}</option>
        ))}
      </select>
    </label>
  );
}

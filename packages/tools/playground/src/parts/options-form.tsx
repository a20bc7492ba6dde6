import type { SystemOption } from "@vm/catalog";
import type { JSX } from "preact";
import { textOf, type OptionTexts } from "./options.js";

interface Props {
  options: SystemOption[];
  texts: OptionTexts;
  onChange: (texts: OptionTexts) => void;
}

const MAX_ROWS = 12;

/** A field for each of a system's options. */
export function OptionsForm({ options, texts, onChange }: Props): JSX.Element {
  return (
    <>
      {options.map((option) => (
        <OptionField
          option={option}
          value={textOf(texts, option.name)}
          set={(text) => onChange({ ...texts, [option.name]: text })}
        />
      ))}
    </>
  );
}

interface FieldProps {
  option: SystemOption;
  value: string;
  set: (text: string) => void;
}

function OptionField({ option, value, set }: FieldProps): JSX.Element {
  const { name, kind, choices, description } = option;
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
        <input type="checkbox" checked={value !== ""} onChange={() => set(value ? "" : "on")} />{" "}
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
            <option value={choice}>{choice || "default"}</option>
          ))}
        </select>
      ) : kind === "texts" ? (
        <textarea
          rows={Math.min(MAX_ROWS, value.split("\n").length + 1)}
          wrap="off"
          spellcheck={false}
          {...{ value, onInput }}
        />
      ) : (
        <input type="text" spellcheck={false} {...{ value, onInput }} />
      )}
    </label>
  );
}

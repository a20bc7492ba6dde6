import { fromHex } from "@vm/binary";
import type { ValueShape } from "@vm/link";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { hex } from "../parts/format.js";
import type { Slot } from "../worker/protocol/form.js";
import { PictureField } from "./picture-field.js";

export interface FieldProps {
  slot: Slot;
  text: string;
  isWrong: boolean;
  set: (text: string) => void;
  /** The same for a change that loses much, and so is offered to be undone. */
  replace: (text: string, what: string) => void;
}

/** A range beyond this says no more than that the field is a word. */
const WIDEST_DECIMAL = 2 ** 24;
const MOST_ROWS = 8;

/** The control for one field of a message. */
export function Field(props: FieldProps): JSX.Element {
  const { slot, text, isWrong, set } = props;
  const { label, value, isOptional } = slot;
  const id = useId();
  if (value.kind === "picture") return <PictureField {...props} picture={value} />;
  if (value.kind === "flag") {
    return (
      <label class="small flag">
        <input
          type="checkbox"
          checked={text === "true"}
          onChange={({ currentTarget }) => set(String(currentTarget.checked))}
        />{" "}
        {label}
      </label>
    );
  }

  const shared = {
    id,
    value: text,
    "aria-invalid": isWrong,
    "aria-describedby": `${id}-hint`,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => set(currentTarget.value),
  };
  const isLong = value.kind === "bytes" || (value.kind === "list" && value.item.kind === "list");
  const choices = value.kind === "choice" ? value.values.map(String) : [];
  return (
    <div class={`field small ${isLong ? "wide" : ""}`}>
      <label for={id}>{label}</label>
      {value.kind === "choice" && !value.others ? (
        <select {...shared}>
          {isOptional && <option value="">left out</option>}
          {choices.map((choice) => (
            <option value={choice}>{choice}</option>
          ))}
        </select>
      ) : isLong ? (
        <textarea
          rows={Math.min(MOST_ROWS, text.split("\n").length)}
          spellcheck={false}
          {...shared}
        />
      ) : (
        <div class="row tight">
          <input type="text" autocomplete="off" spellcheck={false} list={`${id}-all`} {...shared} />
          {value.kind === "list" && value.isColour && <ColourPicker {...props} />}
          {choices.length > 0 && (
            <datalist id={`${id}-all`}>
              {choices.map((choice) => (
                <option value={choice} />
              ))}
            </datalist>
          )}
        </div>
      )}
      <span id={`${id}-hint`} class="muted hint">
        {[hintOf(value), isOptional && "optional"].filter(Boolean).join("; ")}
      </span>
    </div>
  );
}

/** Sets the first three numbers of a colour, and keeps any that follow. */
function ColourPicker({ slot, text, set }: FieldProps): JSX.Element {
  const levels = text.split(/[\s,]+/).filter(Boolean);
  const digits = levels.slice(0, 3).map((level) => hex(Number(level), 2));
  return (
    <input
      type="color"
      aria-label={`Pick the ${slot.label}`}
      value={/^[\da-f]{6}$/.test(digits.join("")) ? `#${digits.join("")}` : "#000000"}
      onInput={({ currentTarget: { value } }) =>
        set([...(fromHex(value.slice(1)) ?? []), ...levels.slice(3)].join(", "))
      }
    />
  );
}

function hintOf(value: ValueShape): string {
  switch (value.kind) {
    case "integer": {
      const { min, max, step } = value;
      if (max > WIDEST_DECIMAL) return min < 0 ? "a whole number" : `${min} to 0x${hex(max, 1)}`;
      return `${min} to ${max}${step ? `, in steps of ${step}` : ""}`;
    }
    case "number":
      return value.mayBeUnknown ? "a number, or NaN" : "a number";
    case "choice":
      return value.others ? `a name, or ${hintOf(value.others)}` : "";
    case "bytes":
      return `${value.min} to ${value.max} bytes, in hexadecimal`;
    case "list": {
      const { min, max, item } = value;
      const count = `${min} ${max === min + 1 ? "or" : "to"} ${max}`;
      if (item.kind === "list") return `${count} lines, each of ${hintOf(item)}`;
      return `${count} numbers, ${hintOf(item)}`;
    }
    default:
      return "";
  }
}

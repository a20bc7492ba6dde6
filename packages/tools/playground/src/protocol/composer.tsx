import type { Side } from "@vm/link";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Panel, Problem, Tabs } from "../parts/panel.js";
import type { Remote } from "../remote.js";
import type { Draft, Setup, Talker } from "../worker/talker.js";
import { Bytes } from "./bytes.js";
import { Field } from "./field.js";
import { useLatest } from "./latest.js";
import { useSending, type Target } from "./sending.js";
import { draftKey, type Editing, type State } from "./work.js";

interface Props extends Editing {
  talker: Remote<Talker>;
  setup: Setup;
  target: Target;
}

const SIDES: Side[] = ["host", "device"];

/** Makes a message from a form of its fields or from JSON, shows its bytes, and sends it. */
export function Composer({ talker, setup, target, state, set, replace }: Props): JSX.Element {
  const { from, types, drafts, isJson, json } = state;
  const forms = setup.forms[from];
  const { type, slots, initial } = forms.find((form) => form.type === types[from]) ?? forms[0];
  const key = draftKey(from, type);
  const typed = drafts[key];
  const texts = useMemo(() => ({ ...initial, ...typed }), [initial, typed]);
  const hasJson = isJson && json !== null;
  const draft = useMemo(
    (): Draft => (hasJson ? { from, json } : { from, type, texts }),
    [hasJson, json, from, type, texts],
  );
  const { result: composed, problem } = useLatest(() => talker.compose(draft), [draft]);
  const made = composed && "bytes" in composed ? composed : undefined;
  const fault = composed && "problem" in composed ? composed : undefined;

  /** What is shown may be a keystroke behind, so the bytes are made again. */
  async function read(): Promise<Uint8Array> {
    const latest = await talker.compose(draft);
    if ("problem" in latest) throw new Error(`Nothing was sent: ${latest.problem}`);
    return latest.bytes;
  }
  const { send, notice } = useSending(target, read, draft);

  function onSubmit(event: Event): void {
    event.preventDefault();
    if (from === "host") send();
  }

  const withText = (slot: string, text: string): Partial<State> => ({
    drafts: { ...drafts, [key]: { ...typed, [slot]: text } },
  });

  return (
    <Panel
      title="Compose"
      tools={
        <Tabs
          names={["Form", "JSON"]}
          chosen={Number(isJson)}
          onChoose={(index) => set({ isJson: index === 1 })}
        />
      }
    >
      <form class="stack padded" onSubmit={onSubmit}>
        <div class="fields">
          <label class="field">
            <span class="small muted">Sender</span>
            <select
              aria-label="Sender"
              value={from}
              onInput={({ currentTarget }) => set({ from: SIDES[currentTarget.selectedIndex] })}
            >
              {SIDES.map((side) => (
                <option value={side}>the {side}</option>
              ))}
            </select>
          </label>
          {!isJson && (
            <label class="field">
              <span class="small muted">Type</span>
              <select
                aria-label="Type"
                value={type}
                onInput={({ currentTarget: { value } }) =>
                  set({ types: { ...types, [from]: value } })
                }
              >
                {forms.map((form) => (
                  <option key={form.type} value={form.type}>
                    {form.type}
                  </option>
                ))}
              </select>
            </label>
          )}
        </div>
        {isJson ? (
          <textarea
            rows={5}
            aria-label="Message"
            spellcheck={false}
            value={json ?? made?.json ?? ""}
            onInput={({ currentTarget }) => set({ json: currentTarget.value })}
          />
        ) : (
          <div class="fields">
            {slots.map((slot) => (
              <Field
                key={`${key} ${slot.key}`}
                slot={slot}
                text={texts[slot.key] ?? ""}
                isWrong={`${fault?.path ?? ""}[`.startsWith(`${slot.path}[`)}
                set={(text) => set(withText(slot.key, text))}
                replace={(text, what) => replace(withText(slot.key, text), what)}
              />
            ))}
          </div>
        )}
        <Problem text={problem ?? fault?.problem} />
        {made && <Bytes bytes={made.bytes} label="The message's bytes" />}
        <div class="row">
          {from === "host" ? (
            <button class="primary">Send to the {target.name}</button>
          ) : (
            <span class="small muted">This page is the host, so it only shows these bytes.</span>
          )}
          {hasJson && (
            <button type="button" onClick={() => replace({ json: null }, "The JSON was replaced.")}>
              Take the form's message
            </button>
          )}
        </div>
        {notice}
      </form>
    </Panel>
  );
}

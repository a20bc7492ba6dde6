import type { JSX, TargetedEvent } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";

interface Props {
  label: string;
  /** What the file holds. */
  text: string;
  /** What has been typed and not yet written. Undefined if nothing has. */
  draft: string | undefined;
  hint: string;
  action: string;
  onDraft: (draft: string | undefined) => void;
  onSubmit: (text: string) => Promise<void>;
}

/** A box that changes the file on Enter. What the file refuses stays in it, with the reason. */
export function EditForm(props: Props): JSX.Element {
  const { label, text, draft, hint, action, onDraft, onSubmit } = props;
  const [problem, setProblem] = useState<string>();

  function leave(form: Element): void {
    onDraft(undefined);
    setProblem(undefined);
    if (form.contains(document.activeElement))
      form.closest(".panel")?.querySelector<HTMLElement>(".list")?.focus();
  }

  function submit(event: TargetedEvent<HTMLFormElement>): void {
    const form = event.currentTarget;
    event.preventDefault();
    if (draft === undefined) return leave(form);
    onSubmit(draft).then(
      () => leave(form),
      (error: unknown) => setProblem(`Not changed: ${messageOf(error)}`),
    );
  }

  return (
    <form
      class="edit"
      onSubmit={submit}
      onKeyDown={({ key, currentTarget }) => key === "Escape" && leave(currentTarget)}
    >
      <input
        type="text"
        aria-label={label}
        placeholder={hint}
        title={hint}
        spellcheck={false}
        autocapitalize="off"
        value={draft ?? text}
        onInput={({ currentTarget }) => {
          onDraft(currentTarget.value);
          setProblem(undefined);
        }}
      />
      <button class={draft === undefined ? "" : "primary"}>{action}</button>
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
    </form>
  );
}

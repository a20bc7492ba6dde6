import { acceptCompletion, autocompletion, closeCompletion } from "@codemirror/autocomplete";
import { completionKeymap, selectedCompletion } from "@codemirror/autocomplete";
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { Prec, type EditorState, type Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import type { Explanation, Help } from "@vm/asm";
import { messageOf } from "../parts/format.js";
import { startRemote, type Remote } from "../remote.js";
import type { Assistant, Subject } from "../worker/assistant.js";
import { notes, noteOf, showNote } from "./notes.js";

export type { Subject };

const KEYS = "Control+Space completes a word, F1 explains it, and F12 goes to its definition.";

/** One worker serves every editor. It is not the runner's, so help never waits for a program. */
let worker: Remote<Assistant> | undefined;

/** Completion, help and go-to-definition for a program's source. */
export function assistance(subject: () => Subject): Extension {
  const question = (state: EditorState, offset: number): [Subject, string, number] => [
    subject(),
    state.doc.toString(),
    offset,
  ];

  async function complete({
    state,
    pos,
    explicit,
  }: CompletionContext): Promise<CompletionResult | null> {
    // The page shows what is wrong with an option, so nothing more is said while one is typing.
    const found = await assistant()
      .complete(...question(state, pos))
      .catch(() => undefined);
    if (!found || (found.length === 0 && !explicit)) return null;
    const options = found.items.map((item) => ({
      label: item.name,
      detail: detailOf(item),
      type: item.kind,
      info: () => noteOf(item),
    }));
    return { from: found.offset, options };
  }

  async function hover(
    { state }: EditorView,
    offset: number,
    side: number,
  ): Promise<Tooltip | null> {
    const character = side < 0 ? offset - 1 : offset;
    if (character < 0 || !state.sliceDoc(character, character + 1).trim()) return null;
    const help = await assistant()
      .explain(...question(state, character))
      .catch(() => undefined);
    if (!help || character >= help.offset + help.length) return null;
    return {
      pos: help.offset,
      end: help.offset + help.length,
      above: true,
      create: () => ({ dom: noteOf(help) }),
    };
  }

  /** Asks about a place. An answer that comes after the text or the cursor has changed is dropped. */
  function ask<Answer>(
    view: EditorView,
    method: (...args: [Subject, string, number]) => Promise<Answer | undefined>,
    use: (answer: Answer) => void,
    otherwise: string,
  ): true {
    const { doc, selection } = view.state;
    const isCurrent = (): boolean => view.state.doc === doc && view.state.selection.eq(selection);
    const say = (meaning: string): void => showNote(view, selection.main.head, { meaning });
    method(...question(view.state, selection.main.head)).then(
      (answer) => isCurrent() && (answer ? use(answer) : say(otherwise)),
      (error: unknown) => isCurrent() && say(messageOf(error)),
    );
    return true;
  }

  function explain(view: EditorView): boolean {
    closeCompletion(view);
    const show = (help: Help): void => showNote(view, help.offset, help);
    return ask(view, assistant().explain, show, "There is no help for this.");
  }

  function goToDefinition(view: EditorView): boolean {
    const select = ({ offset, length }: { offset: number; length: number }): void =>
      view.dispatch({
        selection: { anchor: offset + length, head: offset },
        effects: EditorView.scrollIntoView(offset, { y: "nearest", yMargin: 60 }),
        userEvent: "select",
      });
    return ask(view, assistant().locate, select, "This is no name that the source defines.");
  }

  function mousedown(event: MouseEvent, view: EditorView): boolean {
    const offset = view.posAtCoords(event);
    if (!(event.ctrlKey || event.metaKey) || event.button !== 0 || offset === null) return false;
    view.dispatch({ selection: { anchor: offset }, userEvent: "select.pointer" });
    view.focus();
    return goToDefinition(view);
  }

  return [
    autocompletion({
      override: [complete],
      icons: false,
      defaultKeymap: false,
      compareCompletions: () => 0,
    }),
    hoverTooltip(hover, { hideOnChange: true }),
    notes,
    Prec.high(
      keymap.of([
        ...completionKeymap.filter(({ key }) => key !== "Enter"),
        { key: "Enter", run: acceptUnlessWhole },
        { key: "Tab", run: acceptUnlessWhole },
        { key: "F1", run: explain },
        { key: "F12", run: goToDefinition },
      ]),
    ),
    EditorView.domEventHandlers({ mousedown }),
    EditorView.contentAttributes.of({ "aria-description": KEYS }),
  ];
}

function assistant(): Remote<Assistant> {
  return (worker ??= startRemote("assistant")[0]);
}

/** A word's operands, or else what it is. */
function detailOf({ name, kind, usage }: Explanation): string {
  const isStatement = kind === "instruction" || kind === "directive";
  return isStatement && usage[0].startsWith(name) ? usage[0].slice(name.length).trim() : kind;
}

/** After a word that has been typed in full, Enter and Tab do what they do without a list. */
function acceptUnlessWhole(view: EditorView): boolean {
  const { state } = view;
  const label = selectedCompletion(state)?.label ?? "";
  const { head } = state.selection.main;
  const before = state.sliceDoc(Math.max(0, head - label.length), head);
  if (before.toLowerCase() !== label.toLowerCase()) return acceptCompletion(view);
  closeCompletion(view);
  return false;
}

import { defaultKeymap, history, historyField, historyKeymap } from "@codemirror/commands";
import { indentLess, insertTab } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, type ViewUpdate } from "@codemirror/view";
import type { Diagnostic } from "@vm/asm";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { debugMarks, marksOf, setMarks, showLineAt } from "./marks.js";
import type { Mark } from "./sheets.js";

/** What the person has changed. */
export interface Edit {
  text?: string;
  undo?: unknown;
  marks: Mark[];
}

interface Shown {
  /** Each id keeps its own undo, selection and scrolling. */
  id: string;
  text: string;
  undo?: unknown;
  marks: Mark[];
}

interface Props {
  /** With none, the editor is hidden, and forgets nothing. */
  file: Shown | undefined;
  /** The language and whatever else is particular to this id. It is asked for once. */
  extension: () => Extension;
  diagnostics: Diagnostic[];
  /** The line that runs next. */
  line: number | undefined;
  /** Whether to scroll to that line. Someone who is typing must not have the text taken away. */
  isFollowing: boolean;
  /** A place to put the cursor, whenever this is a new object. */
  goal: { line: number; column?: number } | undefined;
  onEdit: (edit: Edit) => void;
}

const FIELDS = { undo: historyField };
const LABEL = "Source. F9 sets a breakpoint. Escape and then Tab leaves the editor.";
const COMMON: Extension = [
  EditorView.lineWrapping,
  history(),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
  keymap.of([{ key: "Tab", run: insertTab, shift: indentLess }]),
  EditorView.contentAttributes.of({ "aria-label": LABEL, tabindex: "0" }),
];

const isSame = (a: Mark[], b: Mark[]): boolean => JSON.stringify(a) === JSON.stringify(b);

export function Editor(props: Props): JSX.Element {
  const { file, diagnostics, line, goal } = props;
  const parent = useRef<HTMLDivElement>(null);
  const views = useRef(new Map<string, EditorView>()).current;
  const latest = useRef(props);
  latest.current = props;
  const view = file && (views.get(file.id) ?? create(file));

  function create({ id, text, undo }: Shown): EditorView {
    const listener = EditorView.updateListener.of((update) => {
      const edit = editOf(update);
      if (edit) latest.current.onEdit(edit);
    });
    const extensions = [debugMarks, props.extension(), COMMON, listener];
    const made = new EditorView({ state: restore(text, undo, extensions) });
    views.set(id, made);
    return made;
  }

  useLayoutEffect(
    () => (view && parent.current ? attach(view, parent.current) : undefined),
    [view],
  );
  useLayoutEffect(() => () => views.forEach((each) => each.destroy()), []);
  useLayoutEffect(() => view && follow(view, file), [view, file?.text, file?.marks]);
  useLayoutEffect(() => view && showDiagnostics(view, diagnostics), [view, diagnostics]);
  useLayoutEffect(
    () => view && showLine(view, line, props.isFollowing),
    [view, line, props.isFollowing],
  );
  useLayoutEffect(() => view && goal && goTo(view, goal), [goal]);

  return <div ref={parent} class="editor" hidden={!view} />;
}

/** Puts a view into the page, and gives the function that takes it out. */
function attach(view: EditorView, parent: Element): () => void {
  parent.replaceChildren(view.dom);
  // A browser forgets how far an element was scrolled once it has left the page.
  view.scrollDOM.scrollTop = Number(view.dom.dataset.scrolled ?? 0);
  return () => {
    view.dom.dataset.scrolled = String(view.scrollDOM.scrollTop);
    view.dom.remove();
  };
}

/** Takes over a change that was made elsewhere. It can be undone like any other. */
function follow(view: EditorView, { text, marks }: Shown): void {
  const { doc } = view.state;
  const changes = doc.toString() === text ? undefined : { from: 0, to: doc.length, insert: text };
  if (changes ?? !isSame(marksOf(view.state), marks))
    view.dispatch({ changes, effects: setMarks.of(marks) });
}

/** An undo history that cannot be read is no reason to lose the text. */
function restore(doc: string, undo: unknown, extensions: Extension): EditorState {
  const selection = { ranges: [{ anchor: 0, head: 0 }], main: 0 };
  try {
    return EditorState.fromJSON({ doc, selection, undo }, { extensions }, undo ? FIELDS : {});
  } catch {
    return EditorState.create({ doc, extensions });
  }
}

/** What the page itself has set is not told back to it, unless it can be undone. */
function editOf({ docChanged, state, startState, transactions }: ViewUpdate): Edit | undefined {
  const marks = marksOf(state);
  if (docChanged) {
    const { doc: text, undo } = state.toJSON(FIELDS) as { doc: string; undo: unknown };
    return { text, undo, marks };
  }
  const isOwn = transactions.some(({ effects }) => effects.some((each) => each.is(setMarks)));
  return isOwn || isSame(marks, marksOf(startState)) ? undefined : { marks };
}

function showDiagnostics(view: EditorView, diagnostics: Diagnostic[]): void {
  const clip = (position: number): number => Math.min(position, view.state.doc.length);
  const marks = diagnostics.map(({ severity, message, location }) => {
    const { offset = 0, length = 0 } = location ?? {};
    return { severity, message, from: clip(offset), to: clip(offset + length) };
  });
  view.dispatch(setDiagnostics(view.state, marks));
}

function showLine(view: EditorView, line: number | undefined, isFollowing: boolean): void {
  const { doc } = view.state;
  const position = line && line <= doc.lines ? doc.line(line).from : undefined;
  view.dispatch({ effects: showLineAt.of(position) });
  if (position === undefined || !isFollowing) return;
  // Only the editor scrolls. On a phone the page stays on whatever the person is watching.
  view.requestMeasure({
    read: () => view.lineBlockAt(Math.min(position, view.state.doc.length)),
    write({ top, bottom }, { scrollDOM }) {
      const { scrollTop, clientHeight } = scrollDOM;
      if (top < scrollTop || bottom > scrollTop + clientHeight)
        scrollDOM.scrollTop = top - clientHeight / 2;
    },
  });
}

function goTo(view: EditorView, { line, column = 1 }: NonNullable<Props["goal"]>): void {
  const { from, to } = view.state.doc.line(Math.min(line, view.state.doc.lines));
  const anchor = Math.min(to, from + column - 1);
  view.dispatch({
    selection: { anchor },
    effects: EditorView.scrollIntoView(anchor, { y: "center" }),
  });
  view.focus();
}

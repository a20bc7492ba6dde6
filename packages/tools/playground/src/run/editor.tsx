import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap } from "@codemirror/view";
import type { Diagnostic } from "@vm/asm";
import type { SourceSyntax } from "@vm/binary";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { languageOf } from "./language.js";
import { breakpointLines, debugMarks, showLineAt } from "./marks.js";

interface Props {
  /** What it starts with. */
  text: string;
  syntax: SourceSyntax | undefined;
  diagnostics: Diagnostic[];
  line: number | undefined;
  onEdit: (text: string) => void;
  onBreakpoints: (lines: number[]) => void;
}

export function Editor(props: Props): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>();
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    const listener = EditorView.updateListener.of(({ docChanged, state, startState }) => {
      if (docChanged) latest.current.onEdit(state.doc.toString());
      if (breakpointLines(state).join() !== breakpointLines(startState).join())
        latest.current.onBreakpoints(breakpointLines(state));
    });
    const label = EditorView.contentAttributes.of({
      "aria-label": "Source. F9 sets a breakpoint.",
    });
    view.current = new EditorView({
      doc: props.text,
      parent: parent.current ?? undefined,
      extensions: [
        debugMarks,
        EditorView.lineWrapping,
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        languageOf(props.syntax),
        label,
        listener,
      ],
    });
    props.onBreakpoints([]);
    return () => view.current?.destroy();
  }, []);

  useEffect(() => {
    if (!view.current) return;
    const { state } = view.current;
    const clip = (position: number): number => Math.min(position, state.doc.length);
    const marks = props.diagnostics.map(
      ({ severity, message, location: { offset = 0, length = 0 } = {} }) => ({
        severity,
        message,
        from: clip(offset),
        to: clip(offset + length),
      }),
    );
    view.current.dispatch(setDiagnostics(state, marks));
  }, [props.diagnostics]);

  useEffect(() => {
    const editor = view.current;
    if (!editor) return;
    const { doc } = editor.state;
    const position = props.line && props.line <= doc.lines ? doc.line(props.line).from : undefined;
    editor.dispatch({ effects: showLineAt.of(position) });
    // Scrolling would take the text away from someone who is typing. The page itself stays put.
    if (position === undefined || editor.hasFocus) return;
    const { scrollDOM } = editor;
    const { top, bottom } = editor.lineBlockAt(position);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }, [props.line]);

  return <div ref={parent} class="editor" />;
}

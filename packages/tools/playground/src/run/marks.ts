import {
  RangeSet,
  StateEffect,
  StateField,
  type EditorState,
  type Extension,
} from "@codemirror/state";
import {
  Decoration,
  EditorView,
  gutter,
  GutterMarker,
  keymap,
  lineNumbers,
  type BlockInfo,
  type DecorationSet,
} from "@codemirror/view";

const toggleAt = StateEffect.define<number>();
/** Marks the line that runs next, or with no position none. */
export const showLineAt = StateEffect.define<number | undefined>();

class Dot extends GutterMarker {
  override toDOM(): Node {
    return document.createTextNode("●");
  }
}

const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(before, { changes, effects, newDoc }) {
    const dots = before.map(changes);
    const position = effects.find((effect) => effect.is(toggleAt))?.value;
    if (position === undefined) return dots;
    const { from, to } = newDoc.lineAt(position);
    const others = dots.update({ filter: (at) => at < from || at > to });
    return others.size < dots.size ? others : dots.update({ add: [new Dot().range(from)] });
  },
});

const currentLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { changes, effects }) {
    const effect = effects.find((each) => each.is(showLineAt));
    if (!effect) return before.map(changes);
    const position = effect.value;
    return position === undefined
      ? Decoration.none
      : Decoration.set(Decoration.line({ class: "cm-now" }).range(position));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function breakpointLines(state: EditorState): number[] {
  const lines: number[] = [];
  state
    .field(breakpoints)
    .between(0, state.doc.length, (from) => void lines.push(state.doc.lineAt(from).number));
  return lines;
}

function toggle(view: EditorView, { from }: Pick<BlockInfo, "from">): boolean {
  view.dispatch({ effects: toggleAt.of(from) });
  return true;
}

/** Line numbers, breakpoints that follow their lines through edits, and the current line. */
export const debugMarks: Extension = [
  breakpoints,
  currentLine,
  gutter({
    class: "cm-breakpoints",
    markers: (view) => view.state.field(breakpoints),
    renderEmptyElements: true,
    domEventHandlers: { mousedown: toggle },
  }),
  lineNumbers({ domEventHandlers: { mousedown: toggle } }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main) }]),
];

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
import type { Mark } from "./sheets.js";

const toggleAt = StateEffect.define<number>();
/** Replaces all breakpoints. */
export const setMarks = StateEffect.define<Mark[]>();
/** Marks the line that runs next, or with no position none. */
export const showLineAt = StateEffect.define<number | undefined>();

class Dot extends GutterMarker {
  // It stays with its line's text when a line is opened before that.
  override startSide = 1;
  override endSide = 1;

  constructor(readonly condition?: string) {
    super();
  }

  override eq(other: Dot): boolean {
    return other.condition === this.condition;
  }

  override toDOM(): Node {
    return document.createTextNode(this.condition ? "◆" : "●");
  }
}

const breakpoints = StateField.define<RangeSet<Dot>>({
  create: () => RangeSet.empty as RangeSet<Dot>,
  update(before, { changes, effects, newDoc }) {
    const marks = effects.find((effect) => effect.is(setMarks))?.value;
    if (marks) {
      const within = marks.filter(({ line }) => line <= newDoc.lines);
      const ranges = within.map(({ line, condition }) =>
        new Dot(condition).range(newDoc.line(line).from),
      );
      return RangeSet.of(ranges, true);
    }
    const dots = before.map(changes);
    const position = effects.find((effect) => effect.is(toggleAt))?.value;
    if (position === undefined) return dots;
    const line = newDoc.lineAt(position);
    const others = dots.update({ filter: (at) => at < line.from || at > line.to });
    return others.size < dots.size ? others : dots.update({ add: [new Dot().range(line.from)] });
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

/** The breakpoints. Where an edit has joined two lines that had one, the first is kept. */
export function marksOf(state: EditorState): Mark[] {
  const marks: Mark[] = [];
  state.field(breakpoints).between(0, state.doc.length, (from, _, { condition }) => {
    const line = state.doc.lineAt(from).number;
    if (marks.at(-1)?.line !== line) marks.push(condition ? { line, condition } : { line });
  });
  return marks;
}

/** A gutter draws only what is at the very start of a line, and an edit may have moved a dot from there. */
function dotsOf({ state }: EditorView): RangeSet<GutterMarker> {
  const dots = marksOf(state).map(({ line, condition }) =>
    new Dot(condition).range(state.doc.line(line).from),
  );
  return RangeSet.of(dots);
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
    markers: dotsOf,
    renderEmptyElements: true,
    domEventHandlers: { mousedown: toggle },
  }),
  lineNumbers({ domEventHandlers: { mousedown: toggle } }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main) }]),
];

import { useRef } from "preact/hooks";

interface History {
  system: string;
  /** Every text that can be gone back or forward to, the oldest first. */
  texts: string[];
  /** The index of the present one. */
  at: number;
}

export interface Undo {
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
}

const MAX_STEPS = 200;
const MAX_KEPT = 8;

/** An editor leaves the page whenever another tab is shown, and finds its history again by its text. */
let kept: History[] = [];

/** Makes each new `text` a step that can be undone, wherever it has come from. */
export function useUndo(system: string, text: string, onChange: (text: string) => void): Undo {
  const own = useRef<History>();
  const history = (own.current ??= resume(system, text));
  // After an undo the old text may be given once more, before the new one arrives.
  const given = useRef(text);
  const isNew = given.current !== text;
  given.current = text;
  if (isNew && history.texts[history.at] !== text) {
    history.texts = [...history.texts.slice(0, history.at + 1), text].slice(-MAX_STEPS);
    history.at = history.texts.length - 1;
  }
  const goTo = (at: number): (() => void) | undefined =>
    at in history.texts ? () => onChange(history.texts[(history.at = at)]) : undefined;
  return { undo: goTo(history.at - 1), redo: goTo(history.at + 1) };
}

function resume(system: string, text: string): History {
  const found = kept.find((each) => each.system === system && each.texts[each.at] === text);
  const history = found ?? { system, texts: [text], at: 0 };
  kept = [history, ...kept.filter((each) => each !== history)].slice(0, MAX_KEPT);
  return history;
}

import type { OutlineNode } from "@vm/catalog";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import type { Remote } from "../remote.js";
import type { Pointer, Selection } from "../worker/inspect/selection.js";
import type { Finding, Inspector } from "../worker/inspector.js";
import type { View } from "./state.js";

/** The children of each node that is open, by its id. The top has the empty id. */
export type Lists = ReadonlyMap<string, OutlineNode[]>;

export interface SelectionHandle {
  /** Undefined until the place that was kept has been found again. */
  lists?: Lists;
  selection?: Selection;
  /** What was pointed at last. The selection follows it a moment later. */
  pointer?: Pointer;
  /** Counts the selections, so that choosing the same again brings it into view. */
  count: number;
  problem?: string;
  point: (pointer: Pointer) => void;
  toggle: (id: string) => void;
}

/** The one place that the tree, the listing and the bytes all show, and the nodes that are open. */
export function useSelection(
  inspector: Remote<Inspector>,
  finding: Finding,
  view: View,
  onView: (changes: Partial<View>) => void,
): SelectionHandle {
  const [shown, show] = useState<Omit<SelectionHandle, "point" | "toggle">>({ count: 0 });
  const { current: own } = useRef({
    lists: new Map<string, OutlineNode[]>(),
    wanted: undefined as Pointer | undefined,
    isAsking: false,
    isMounted: true,
  });
  const complain = (error: unknown): void => show((now) => ({ ...now, problem: messageOf(error) }));

  function settle(added: Selection["lists"], selection?: Selection): void {
    if (!own.isMounted) return;
    const lists = (own.lists = new Map([...own.lists, ...added]));
    show((now) => ({
      count: now.count + Number(!!selection),
      lists,
      selection: selection ?? now.selection,
    }));
    onView({ open: [...lists.keys()] });
  }

  /** While a key repeats, only the latest place is asked for. */
  async function follow(): Promise<void> {
    own.isAsking = true;
    for (let pointer = own.wanted; pointer; pointer = own.wanted) {
      own.wanted = undefined;
      const selection = await inspector.select(pointer);
      settle(selection.lists, selection);
    }
  }

  function point(pointer: Pointer): void {
    own.wanted = pointer;
    onView({ pointer });
    if (!own.isAsking)
      void follow()
        .catch(complain)
        .finally(() => (own.isAsking = false));
  }

  function toggle(id: string): void {
    if (!own.lists.has(id)) return void inspector.lists([id]).then(settle, complain);
    own.lists.delete(id);
    settle([]);
  }

  useEffect(() => {
    const { open = [], pointer } = view;
    const asked = Promise.all([
      inspector.lists([...new Set(["", ...open])]),
      pointer && inspector.select(pointer),
    ]);
    asked.then(([lists, selection]) => {
      own.lists = new Map();
      // After an undo the place may be one that is not open. On a first showing nothing may move.
      settle([...lists, ...(shown.lists ? (selection?.lists ?? []) : [])], selection);
    }, complain);
  }, [finding]);
  useEffect(() => () => void (own.isMounted = false), []);

  return { ...shown, pointer: view.pointer, point, toggle };
}

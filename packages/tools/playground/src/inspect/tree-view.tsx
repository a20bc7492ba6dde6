import { clamp } from "@vm/binary";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { ROW_STEPS } from "../parts/keys.js";
import { VirtualList } from "../parts/virtual-list.js";

/** A node of a tree that is in view. */
export interface Row {
  id: string;
  label: string;
  meaning: string;
  depth: number;
  /** Undefined for one that has no children. */
  isOpen?: boolean;
  /** A class for its label. */
  look?: string;
}

interface Props {
  name: string;
  rows: Row[];
  selected: string | undefined;
  /** A change of this brings the selected row into view. */
  focusKey?: number;
  initialRow: number | undefined;
  onView: (first: number) => void;
  onSelect: (row: Row) => void;
  onToggle: (row: Row) => void;
  /** Enter on a row that has no children. */
  onActivate?: (row: Row) => void;
}

const DEEPEST_INDENT = 30;

export function TreeView(props: Props): JSX.Element {
  const { name, rows, selected, focusKey, initialRow, onView, onSelect, onToggle } = props;
  const index = useMemo(() => rows.findIndex(({ id }) => id === selected), [rows, selected]);

  const renderRow = (at: number): JSX.Element => {
    const row = rows[at];
    const { label, meaning, depth, isOpen, look } = row;
    // A click on an open row that is not chosen yet is meant to light its bytes, not to close it.
    const onClick = ({ target }: MouseEvent): void => {
      const isOnMark = (target as Element).classList.contains("mark");
      onSelect(row);
      if (isOpen === false || (isOpen && (isOnMark || at === index))) onToggle(row);
    };
    return (
      <div
        class="line node"
        id={`${name}-${at}`}
        role="treeitem"
        aria-level={depth + 1}
        aria-expanded={isOpen}
        aria-selected={at === index}
        onClick={onClick}
      >
        <span class="muted mark" aria-hidden>
          {"  ".repeat(Math.min(depth, DEEPEST_INDENT))}
          {isOpen === undefined ? " " : isOpen ? "▾" : "▸"}{" "}
        </span>
        <span class={look}>{label}</span> <span class="value">{meaning}</span>
      </div>
    );
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const step = ROW_STEPS[key];
    const isKnown = step !== undefined || /^(ArrowLeft|ArrowRight|Enter| )$/.test(key);
    if (!isKnown || event.altKey || rows.length === 0) return;
    event.preventDefault();
    const move = (by: number): void => onSelect(rows[clamp(index + by, 0, rows.length - 1)]);
    if (step ?? index < 0) return move(step ?? 0);
    const row = rows[index];
    if (key === "ArrowRight" && row.isOpen) move(1);
    else if (key === "ArrowLeft" && !row.isOpen)
      onSelect(rows.findLast(({ depth }, at) => at < index && depth < row.depth) ?? row);
    else if (row.isOpen !== undefined) onToggle(row);
    else if (key === "Enter") props.onActivate?.(row);
  };

  return (
    <VirtualList
      role="tree"
      aria-label={name}
      aria-activedescendant={index < 0 ? undefined : `${name}-${index}`}
      count={rows.length}
      focus={index}
      {...{ focusKey, initialRow, onView, renderRow, onKeyDown }}
    />
  );
}

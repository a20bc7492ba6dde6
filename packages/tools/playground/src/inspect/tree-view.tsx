import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { VirtualList } from "../parts/virtual-list.js";
import type { Field } from "../worker/fields.js";

interface Props {
  /** The children of each node that is open. The top level has the empty path. */
  open: ReadonlyMap<string, Field[]>;
  selected: Field | undefined;
  onSelect: (field: Field) => void;
  onToggle: (field: Field) => void;
}

interface Row {
  field: Field;
  depth: number;
  parent?: Field;
}

function flatten(open: Props["open"]): Row[] {
  const rows: Row[] = [];
  const add = (parent: Field | undefined, depth: number): void => {
    for (const field of open.get(parent?.path ?? "") ?? []) {
      rows.push({ field, depth, parent });
      add(field, depth + 1);
    }
  };
  add(undefined, 0);
  return rows;
}

export function TreeView({ open, selected, onSelect, onToggle }: Props): JSX.Element {
  const rows = useMemo(() => flatten(open), [open]);
  const index = useMemo(
    () => rows.findIndex(({ field }) => field.path === selected?.path),
    [rows, selected],
  );

  const renderRow = (at: number): JSX.Element => {
    const { field, depth } = rows[at];
    const isOpen = field.hasChildren ? open.has(field.path) : undefined;
    const onClick = (): void => {
      onSelect(field);
      if (field.hasChildren) onToggle(field);
    };
    return (
      <div
        class="line node"
        id={`field-${at}`}
        role="treeitem"
        aria-level={depth + 1}
        aria-expanded={isOpen}
        aria-selected={at === index}
        onClick={onClick}
      >
        <span class="muted" aria-hidden>
          {"  ".repeat(depth)}
          {isOpen === undefined ? " " : isOpen ? "▾" : "▸"}{" "}
        </span>
        {field.label} <span class="value">{field.value}</span>
      </div>
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!/^(Arrow|Enter$| $)/.test(event.key) || rows.length === 0) return;
    event.preventDefault();
    const { field, parent } = rows[Math.max(0, index)];
    const isOpen = open.has(field.path);
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step ?? index < 0)
      onSelect(rows[Math.max(0, Math.min(rows.length - 1, index + (step ?? 0)))].field);
    else if (event.key === "ArrowLeft" && !isOpen) onSelect(parent ?? field);
    else if (field.hasChildren && !(event.key === "ArrowRight" && isOpen)) onToggle(field);
  };
  return (
    <VirtualList
      role="tree"
      aria-label="Fields"
      aria-activedescendant={index < 0 ? undefined : `field-${index}`}
      count={rows.length}
      focus={index}
      {...{ renderRow, onKeyDown }}
    />
  );
}

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { hex } from "../parts/format.js";
import { Panel } from "../parts/panel.js";
import type { Query } from "../worker/inspect/search.js";
import type { Pointer, Selection } from "../worker/inspect/selection.js";
import type { Change } from "../worker/inspector.js";
import { EditForm } from "./edit-form.js";
import { HexView } from "./hex-view.js";

interface Props {
  bytes: Uint8Array;
  selection: Selection | undefined;
  pointer: Pointer | undefined;
  bad: number | undefined;
  focusKey: number;
  /** The offset that was at the top of the view. */
  top: number | undefined;
  query: Query | undefined;
  onQuery: (query: Query) => void;
  onTop: (offset: number) => void;
  onPoint: (pointer: Pointer) => void;
  onEdit: (change: Change, label: string) => Promise<void>;
  /** Its search box. */
  children: ComponentChildren;
}

/** The width in pixels that sixteen bytes to a row need. */
const WIDE_ENOUGH = 610;

export function BytesPanel(props: Props): JSX.Element {
  const { bytes, selection, pointer, query, onQuery, onPoint, onEdit, children } = props;
  const [draft, setDraft] = useState<string>();
  const [perRow, setPerRow] = useState<number>();
  const footer = useRef<HTMLElement>(null);
  const cursor = pointer && "bytes" in pointer ? pointer.bytes.offset : selection?.cursor;
  const place = `0x${hex(cursor ?? 0, 1)}`;

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) =>
      setPerRow(target.clientWidth < WIDE_ENOUGH ? 8 : 16),
    );
    if (footer.current) observer.observe(footer.current);
    return () => observer.disconnect();
  }, []);

  return (
    <Panel
      title="Bytes"
      tools={
        <>
          {children}
          <select
            aria-label="What to find in the bytes"
            value={query?.among ?? "text"}
            onChange={({ currentTarget }) =>
              onQuery({ text: query?.text ?? "", among: currentTarget.value as Query["among"] })
            }
          >
            <option value="text">Text</option>
            <option value="hex">Hex</option>
            <option value="offset">Offset</option>
          </select>
        </>
      }
    >
      {perRow && (
        <HexView
          key={perRow}
          {...props}
          {...{ perRow, cursor }}
          onPick={(offset) => onPoint({ bytes: { offset, length: 1 } })}
          onDigit={(digit) => {
            const input = footer.current?.querySelector("input");
            if (input) input.value = digit;
            setDraft(digit);
            input?.focus();
          }}
        />
      )}
      <footer ref={footer} class="row tight">
        {cursor === undefined || cursor >= bytes.length ? (
          <span class="muted small">
            {bytes.length.toLocaleString("en")} bytes, shown in hexadecimal
          </span>
        ) : (
          <>
            <span class="muted mono">At {place}</span>
            <EditForm
              label="Bytes to write"
              text=""
              hint="Hex bytes to write over these"
              action="Write"
              draft={draft}
              onDraft={setDraft}
              onSubmit={(text) => onEdit({ offset: cursor, text }, `the bytes at ${place}`)}
            />
          </>
        )}
      </footer>
    </Panel>
  );
}

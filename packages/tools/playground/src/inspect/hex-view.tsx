import { clamp } from "@vm/binary";
import type { Extent } from "@vm/catalog";
import type { JSX } from "preact";
import { hex, printable } from "../parts/format.js";
import { ROW_STEPS } from "../parts/keys.js";
import { VirtualList } from "../parts/virtual-list.js";
import type { Selection } from "../worker/inspect/selection.js";

interface Props {
  bytes: Uint8Array;
  perRow: number;
  selection: Selection | undefined;
  cursor: number | undefined;
  /** Where reading failed. It may be the end of the file. */
  bad: number | undefined;
  focusKey: number;
  top: number | undefined;
  onTop: (offset: number) => void;
  onPick: (offset: number) => void;
  /** A hexadecimal digit has been typed at the cursor. */
  onDigit: (digit: string) => void;
}

export function HexView(props: Props): JSX.Element {
  const { bytes, perRow, selection, cursor, bad, focusKey, top, onTop, onPick, onDigit } = props;
  const end = Math.max(bytes.length, (bad ?? -1) + 1);
  const digits = Math.max(4, hex(end, 1).length);
  const { extents = [], bytes: found } = selection ?? {};
  const holds = (at: number, { offset, length }: Extent): boolean =>
    at >= offset && at < offset + length;
  const looksOf = (at: number): string =>
    [
      extents.some((extent) => holds(at, extent)) && "lit",
      (at === cursor || (found && holds(at, found))) && "cursor",
    ]
      .filter(Boolean)
      .join(" ");

  const renderRow = (row: number): JSX.Element => {
    const offsets = Array.from(
      { length: Math.min(perRow, end - row * perRow) },
      (_, at) => row * perRow + at,
    );
    return (
      <div class="line">
        <span class="muted">0x{hex(row * perRow, digits)} </span>
        {offsets.map((at) => (
          <span
            class={`byte ${looksOf(at)} ${at === bad ? "bad" : bytes[at] === 0 ? "zero" : ""}`}
            data-offset={at}
          >
            {at < bytes.length ? hex(bytes[at], 2) : "??"}
          </span>
        ))}
        {"   ".repeat(perRow - offsets.length)}{" "}
        {offsets.map((at) => (
          <span class={`character ${looksOf(at)}`} data-offset={at}>
            {printable(bytes[at])}
          </span>
        ))}
      </div>
    );
  };
  const onClick = ({ target }: MouseEvent): void => {
    const { offset } = (target as HTMLElement).dataset;
    if (offset !== undefined) onPick(Number(offset));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key] ?? (ROW_STEPS[key] ?? 0) * perRow;
    const isDigit =
      /^[\da-f]$/i.test(key) && !event.ctrlKey && !event.metaKey && cursor !== undefined;
    if (event.altKey || (step === 0 && !isDigit)) return;
    event.preventDefault();
    if (isDigit) return onDigit(key);
    const next = cursor === undefined && Number.isFinite(step) ? (top ?? 0) : (cursor ?? 0) + step;
    onPick(clamp(next, 0, bytes.length - 1));
  };
  const rowOf = (offset: number | undefined): number | undefined =>
    offset === undefined ? offset : Math.floor(offset / perRow);
  return (
    <VirtualList
      role="group"
      aria-label="Bytes"
      count={Math.ceil(end / perRow)}
      focus={rowOf(cursor ?? bad)}
      initialRow={rowOf(top)}
      onView={(first) => onTop(first * perRow)}
      {...{ focusKey, renderRow, onClick, onKeyDown }}
    />
  );
}

import type { Span } from "@vm/binary";
import type { JSX } from "preact";
import { hex, printable } from "../parts/format.js";
import { VirtualList } from "../parts/virtual-list.js";

interface Props {
  bytes: Uint8Array;
  lit: Span | undefined;
  cursor: number | undefined;
  /** Where reading failed. It may be the end of the file. */
  bad: number | undefined;
  onPick: (offset: number) => void;
}

const WIDE_ENOUGH = 700;

export function HexView({ bytes, lit, cursor, bad, onPick }: Props): JSX.Element {
  const perRow = innerWidth < WIDE_ENOUGH ? 8 : 16;
  const end = Math.max(bytes.length, (bad ?? -1) + 1);
  const isLit = (at: number): boolean =>
    lit !== undefined && at >= lit.offset && at < lit.offset + lit.length;

  const renderRow = (row: number): JSX.Element => {
    const offsets = Array.from(
      { length: Math.min(perRow, end - row * perRow) },
      (_, at) => row * perRow + at,
    );
    const classOf = (at: number): string =>
      [
        "byte",
        bytes[at] === 0 && "zero",
        isLit(at) && "lit",
        at === cursor && "cursor",
        at === bad && "bad",
      ]
        .filter(Boolean)
        .join(" ");
    return (
      <div class="line">
        <span class="muted">{hex(row * perRow, 6)} </span>
        {offsets.map((at) => (
          <span class={classOf(at)} data-offset={at}>
            {at < bytes.length ? hex(bytes[at], 2) : "??"}
          </span>
        ))}
        {"   ".repeat(perRow - offsets.length)}{" "}
        {offsets.map((at) => (
          <span class={isLit(at) ? "lit" : "muted"} data-offset={at}>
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
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onPick(Math.max(0, Math.min(bytes.length - 1, cursor === undefined ? 0 : cursor + step)));
  };
  const focus = cursor ?? bad;
  return (
    <VirtualList
      role="group"
      aria-label="Bytes"
      count={Math.ceil(end / perRow)}
      focus={focus === undefined ? focus : Math.floor(focus / perRow)}
      {...{ renderRow, onClick, onKeyDown }}
    />
  );
}

import type { JSX } from "preact";
import { hex, printable } from "../../parts/format.js";
import { Panel } from "../../parts/panel.js";
import type { MemoryView } from "../../worker/run/details.js";

interface Props extends MemoryView {
  /** The address as it was typed. */
  text: string;
  onAsk: (text: string) => void;
}

const WIDE_ENOUGH = 1280;

export function Memory(props: Props): JSX.Element {
  const { address, unitSize, bytes, pageSize, caption, problem, text, onAsk } = props;
  const perRow = innerWidth < WIDE_ENOUGH ? 8 : 16;
  const addressOf = (offset: number): string => `0x${hex(address + offset / unitSize, 4)}`;
  const rows = Array.from({ length: Math.ceil(bytes.length / perRow) }, (_, row) => {
    const part = Array.from(bytes.subarray(row * perRow, (row + 1) * perRow));
    // The bytes of one address stand together.
    const digits = part.map((byte, at) => (at % unitSize === 0 ? " " : "") + hex(byte, 2)).join("");
    const width = 2 * perRow + perRow / unitSize;
    return `${addressOf(row * perRow)} ${digits.padEnd(width)}  ${part.map(printable).join("")}`;
  });
  const back = Math.min(pageSize, address * unitSize);
  const tools = (
    <>
      <input
        type="text"
        aria-label="Address"
        placeholder="Address"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => onAsk(currentTarget.value)}
      />
      <button
        aria-label="Earlier memory"
        disabled={back === 0}
        onClick={() => onAsk(addressOf(-back))}
      >
        ‹
      </button>
      <button
        aria-label="Later memory"
        disabled={bytes.length < pageSize}
        onClick={() => onAsk(addressOf(pageSize))}
      >
        ›
      </button>
    </>
  );
  const nothing = !problem && rows.length === 0 && `There is no memory at ${addressOf(0)}.`;
  return (
    <Panel title="Memory" tools={tools}>
      <pre class="scrolls padded" tabIndex={0}>
        {caption && <div class="muted">{caption}</div>}
        {problem && <div class="fault">{problem}</div>}
        {nothing && <div class="muted">{nothing}</div>}
        {rows.join("\n")}
      </pre>
    </Panel>
  );
}

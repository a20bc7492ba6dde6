import { clamp } from "@vm/binary";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { download, hex } from "../parts/format.js";
import { ROW_STEPS } from "../parts/keys.js";
import { Problem } from "../parts/panel.js";
import { VirtualList } from "../parts/virtual-list.js";
import type { Remote } from "../remote.js";
import type { Filter, Row, Tally } from "../worker/protocol/transcript.js";
import type { List, Talker } from "../worker/talker.js";
import { Bytes } from "./bytes.js";
import { useLatest } from "./latest.js";
import { useRows } from "./rows.js";
import { counted } from "./wording.js";

interface Props {
  talker: Remote<Talker>;
  list: List;
  /** Changes whenever the list does. */
  revision: unknown;
  /** Puts a message into the form. */
  onEdit: (list: List, number: number) => void;
}

const LISTS = {
  capture: { label: "Messages of the capture", file: "messages.jsonl" },
  conversation: { label: "Messages of the conversation", file: "conversation.txt" },
};

/** A capture's or a conversation's messages, of any number, and the chosen one in full. */
export function Log({ talker, list, revision, onEdit }: Props): JSX.Element {
  const [filter, setFilter] = useState<Filter>({ text: "", onlyProblems: false });
  const { result: tally, problem } = useLatest(
    () => talker.tally(list, filter),
    [filter, revision],
  );
  const rowAt = useRows((start, count) => talker.rows(list, start, count), tally);
  const [chosen, choose] = useState<number>();
  const [isAtEnd, setAtEnd] = useState(list === "conversation");
  const scrollTop = useRef(0);
  useEffect(() => choose(undefined), [tally?.edition]);

  const count = tally?.shown ?? 0;
  const number = chosen === undefined ? undefined : rowAt(chosen)?.number;
  const { result: detail, isStale } = useLatest(
    async () => (number === undefined ? undefined : talker.detail(list, number)),
    [number, tally?.edition],
  );

  function onKeyDown(event: KeyboardEvent): void {
    const move = ROW_STEPS[event.key];
    if (event.key === "Escape") choose(undefined);
    if (move === undefined || count === 0) return;
    event.preventDefault();
    const from = chosen ?? (isAtEnd ? count : -1);
    choose(clamp(from + move, 0, count - 1));
  }

  /** New rows also move the end away, so only a scroll upwards stops the list from following. */
  function onScroll({ target }: Event): void {
    const { scrollTop: top, scrollHeight, clientHeight } = target as HTMLElement;
    if (top + clientHeight >= scrollHeight - 1) setAtEnd(list === "conversation");
    else if (top < scrollTop.current) setAtEnd(false);
    scrollTop.current = top;
  }

  const renderRow = (index: number): JSX.Element => {
    const row = rowAt(index);
    return (
      <div
        id={`${list}-${index}`}
        class={`line from-${row?.from ?? "nobody"} ${row?.isProblem ? "error" : ""}`}
        role="option"
        aria-selected={index === chosen}
        aria-posinset={index + 1}
        aria-setsize={count}
        onClick={() => choose(index === chosen ? undefined : index)}
      >
        {row && <Line row={row} list={list} />}
      </div>
    );
  };

  return (
    <div class="log">
      <div class="row small log-tools">
        <input
          type="text"
          aria-label={`Search the ${list}`}
          placeholder="Search"
          value={filter.text}
          onInput={({ currentTarget }) => setFilter({ ...filter, text: currentTarget.value })}
        />
        <label>
          <input
            type="checkbox"
            checked={filter.onlyProblems}
            onChange={() => setFilter({ ...filter, onlyProblems: !filter.onlyProblems })}
          />{" "}
          Only problems
        </label>
        <span class="muted tally">{tally && summaryOf(tally, filter)}</span>
        <button
          disabled={count === 0}
          onClick={() => void talker.save(list).then((text) => download(LISTS[list].file, text))}
        >
          Download
        </button>
      </div>
      <Problem text={problem} />
      <VirtualList
        role="listbox"
        aria-label={LISTS[list].label}
        aria-activedescendant={chosen === undefined ? undefined : `${list}-${chosen}`}
        count={count}
        focus={chosen ?? (isAtEnd ? count - 1 : undefined)}
        renderRow={renderRow}
        onKeyDown={onKeyDown}
        onScrollCapture={onScroll}
      />
      {detail && number !== undefined && (
        <div class="stack padded detail" role="group" aria-label="The chosen row">
          <div class="row small muted">
            <span>
              Row {number + 1}
              {detail.bytes &&
                `: ${counted(detail.bytes.length, "byte")} from the ${detail.from}, at offset 0x${hex(detail.offset ?? 0, 1)}`}
            </span>
            <span class="spacer" />
            {detail.isMessage && (
              <button onClick={() => isStale || onEdit(list, number)}>Edit a copy</button>
            )}
          </div>
          <p class="bytes mono whole" tabIndex={0}>
            {detail.text}
          </p>
          {detail.bytes && <Bytes bytes={detail.bytes} label="Its bytes" />}
        </div>
      )}
    </div>
  );
}

function Line({ row, list }: { row: Row; list: List }): JSX.Element {
  return (
    <>
      <span class="muted">{list === "capture" ? `0x${hex(row.offset ?? 0, 4)}` : row.from} </span>
      {row.text}
      {row.more > 0 && (
        <span class="muted"> … choose the row for {counted(row.more, "more character")}</span>
      )}
    </>
  );
}

function summaryOf({ shown, messages, problems, dropped }: Tally, filter: Filter): string {
  const parts = [counted(messages, "message"), counted(problems, "problem")];
  if (filter.text.trim() || filter.onlyProblems) parts.push(`${counted(shown, "row")} shown`);
  if (dropped > 0) parts.push(`the first ${counted(dropped, "row")} are no longer kept`);
  return parts.join(", ");
}

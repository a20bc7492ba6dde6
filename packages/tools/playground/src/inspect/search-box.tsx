import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import type { Remote } from "../remote.js";
import type { Match, Query } from "../worker/inspect/search.js";
import type { Inspector } from "../worker/inspector.js";

interface Props {
  inspector: Remote<Inspector>;
  label: string;
  query: Query;
  /** A change of this says that the file has changed, and with it the count of matches. */
  edition: unknown;
  /** A change of this starts a search for the query. */
  trigger?: number;
  onQuery: (query: Query) => void;
  onMatch: (match: Match) => void;
}

/** How long typing must pause before a search starts, in milliseconds. */
const TYPING_PAUSE = 150;

/** Goes to the first match as one types, to the next with Enter, and back with Shift and Enter. */
export function SearchBox(props: Props): JSX.Element {
  const { inspector, label, query, edition, trigger, onQuery, onMatch } = props;
  const [status, setStatus] = useState("");
  const { current: own } = useRef({ turn: 0, index: -1, total: Infinity, timer: 0, isNew: true });

  function stop(): number {
    clearTimeout(own.timer);
    return ++own.turn;
  }

  async function seek(wanted: number): Promise<void> {
    const turn = stop();
    own.index = wanted;
    for (let isShown = false; query.text !== "";) {
      const { count, state, match } = await inspector.search(query, wanted);
      if (turn !== own.turn) return;
      if (state === "done") own.total = count;
      if (!match && state === "done" && count > 0) return seek(0);
      if (match && !isShown) onMatch(match);
      isShown = match !== undefined;
      const total = `${count.toLocaleString("en")}${state === "done" ? "" : "+"}`;
      setStatus(match ? `${wanted + 1} of ${total}` : state === "done" ? "No match" : "Searching…");
      if (state !== "searching") return;
    }
  }

  function go(index: number): void {
    const wrapped = index >= 0 ? index : own.total === Infinity ? 0 : Math.max(0, own.total - 1);
    seek(wrapped).catch((error: unknown) => setStatus(messageOf(error)));
  }

  function forget(): void {
    stop();
    Object.assign(own, { index: -1, total: Infinity });
    setStatus("");
  }

  useLayoutEffect(forget, [edition]);
  useLayoutEffect(() => {
    forget();
    // A query that was kept from before must not move the place that was kept with it.
    if (!own.isNew) own.timer = window.setTimeout(() => go(0), TYPING_PAUSE);
    own.isNew = false;
    return () => void stop();
  }, [query.text, query.among, trigger]);

  return (
    <div class="search" role="search" aria-label={label}>
      <span class="muted small" aria-live="polite" title={status}>
        {status}
      </span>
      <input
        type="search"
        aria-label={label}
        placeholder="Find"
        spellcheck={false}
        autocapitalize="off"
        value={query.text}
        onInput={({ currentTarget }) => onQuery({ ...query, text: currentTarget.value })}
        onKeyDown={({ key, shiftKey }) => key === "Enter" && go(own.index + (shiftKey ? -1 : 1))}
      />
      <button aria-label="Previous match" disabled={!query.text} onClick={() => go(own.index - 1)}>
        ↑
      </button>
      <button aria-label="Next match" disabled={!query.text} onClick={() => go(own.index + 1)}>
        ↓
      </button>
    </div>
  );
}

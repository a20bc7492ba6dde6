import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Entry } from "../worker/talker.js";

export function Log({ entries }: { entries: Entry[] }): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(
    () => list.current?.scrollTo({ top: list.current.scrollHeight }),
    [entries.length, entries.at(-1)?.text],
  );
  return (
    <ol ref={list} class="log padded mono" tabIndex={0}>
      {entries.map(({ from, text, isError }) => (
        <li class={`from-${from} ${isError ? "error" : ""}`}>
          <span class="muted">{from} </span>
          {text}
        </li>
      ))}
      {entries.length === 0 && <span class="muted">Nothing yet</span>}
    </ol>
  );
}

import { fromHex } from "@vm/binary";
import type { Side } from "@vm/link";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Panel, Tabs } from "../parts/panel.js";
import type { Remote } from "../remote.js";
import type { Entry, Talker } from "../worker/talker.js";
import { Log } from "./log.js";

const SIDES: Side[] = ["host", "device"];

/** Hexadecimal digits in any usual grouping, or else the characters themselves. */
function bytesOf(text: string): Uint8Array {
  return fromHex(text.replace(/0x|\\x|[\s,:]/gi, "")) ?? new TextEncoder().encode(text);
}

export function Capture({ talker }: { talker: Remote<Talker> }): JSX.Element {
  const [text, setText] = useState("");
  const [side, setSide] = useState(0);
  const [entries, setEntries] = useState<Entry[]>([]);
  useEffect(() => void talker.decode(bytesOf(text), SIDES[side]).then(setEntries), [text, side]);
  return (
    <Panel
      title="Decode a capture"
      tools={<Tabs names={["Host", "Device"]} chosen={side} onChoose={setSide} />}
    >
      <div class="padded">
        <textarea
          rows={3}
          aria-label="Capture"
          placeholder="Paste hexadecimal bytes, or text"
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </div>
      {entries.length > 0 && <Log entries={entries} />}
    </Panel>
  );
}

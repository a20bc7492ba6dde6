import type { Summary } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { hex, messageOf } from "../parts/format.js";
import { Panel, Tabs } from "../parts/panel.js";
import { VirtualList } from "../parts/virtual-list.js";
import type { Remote } from "../remote.js";
import type { Field } from "../worker/fields.js";
import type { Finding, Inspector } from "../worker/inspector.js";
import { HexView } from "./hex-view.js";
import { TreeView } from "./tree-view.js";

interface Props {
  inspector: Remote<Inspector>;
  bytes: Uint8Array;
  finding: Finding;
  hasCode: boolean;
}

const MAX_TABLE_ROWS = 500;

/** The tree beside the bytes. Choosing in either shows the same place in the other. */
export function FileView({ inspector, bytes, finding, hasCode }: Props): JSX.Element {
  const [open, setOpen] = useState(new Map([["", finding.fields]]));
  const [selected, setSelected] = useState<Field>();
  const [cursor, setCursor] = useState<number>();
  const [tab, setTab] = useState("Fields");
  const [code, setCode] = useState<string[]>();
  const tabs = [
    "Fields",
    ...(finding.summary ? ["Summary"] : []),
    ...(hasCode && finding.summary ? ["Disassembly"] : []),
  ];

  useEffect(() => {
    if (tab === "Disassembly" && !code)
      void inspector
        .disassemble()
        .catch(messageOf)
        .then((text) => setCode(text.split("\n")));
  }, [tab]);

  async function toggle({ path }: Field): Promise<void> {
    const next = new Map(open);
    if (!next.delete(path)) next.set(path, await inspector.children(path));
    setOpen(next);
  }

  async function pick(offset: number): Promise<void> {
    setCursor(offset);
    const paths = await inspector.pathsTo(offset);
    const next = new Map(open);
    for (const path of paths.slice(0, -1))
      if (!next.has(path)) next.set(path, await inspector.children(path));
    if (next.size > open.size) setOpen(next);
    setSelected(next.get(paths.at(-2) ?? "")?.find(({ path }) => path === paths.at(-1)));
    setTab("Fields");
  }

  const select = (field: Field): void => {
    setSelected(field);
    setCursor(field.offset);
  };
  const place =
    selected &&
    `0x${hex(selected.offset, 1)}, ${selected.length} ${selected.length === 1 ? "byte" : "bytes"}`;
  return (
    <div class="split">
      <Panel
        title="Structure"
        head={
          <Tabs names={tabs} chosen={tabs.indexOf(tab)} onChoose={(index) => setTab(tabs[index])} />
        }
      >
        {tab === "Fields" && (
          <TreeView
            open={open}
            selected={selected}
            onSelect={select}
            onToggle={(field) => void toggle(field)}
          />
        )}
        {tab === "Summary" && finding.summary && <SummaryView {...finding.summary} />}
        {tab === "Disassembly" && (
          <VirtualList
            role="group"
            aria-label="Disassembly"
            count={code?.length ?? 0}
            renderRow={(at) => <div class="line">{code?.[at]}</div>}
          />
        )}
      </Panel>
      <Panel
        title="Hex"
        tools={
          <span class="muted mono">{place ?? `${bytes.length.toLocaleString("en")} bytes`}</span>
        }
      >
        <HexView
          bytes={bytes}
          lit={selected}
          cursor={cursor}
          bad={finding.problem?.offset}
          onPick={(offset) => void pick(offset)}
        />
      </Panel>
    </div>
  );
}

function SummaryView({ fields, tables }: Summary): JSX.Element {
  return (
    <div class="list padded" tabIndex={0}>
      {[{ title: "", rows: fields }, ...tables]
        .filter(({ rows }) => rows.length > 0)
        .map(({ title, rows }) => (
          <table class="facts">
            <caption>
              {title}
              {rows.length > MAX_TABLE_ROWS && ` (the first ${MAX_TABLE_ROWS} of ${rows.length})`}
            </caption>
            <tbody>
              {rows.slice(0, MAX_TABLE_ROWS).map((cells) => (
                <tr>
                  {cells.map((cell) => (
                    <td>{cell}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        ))}
    </div>
  );
}

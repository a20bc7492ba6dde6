import type { Extent } from "@vm/catalog";
import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { Panel, Problem, Tabs } from "../parts/panel.js";
import type { Remote } from "../remote.js";
import type { Query } from "../worker/inspect/search.js";
import type { Pointer } from "../worker/inspect/selection.js";
import type { Change, Inspector } from "../worker/inspector.js";
import { BytesPanel } from "./bytes-panel.js";
import { Details } from "./details.js";
import { ListingView } from "./listing-view.js";
import { SearchBox } from "./search-box.js";
import type { View } from "./state.js";
import { SummaryView } from "./summary-view.js";
import { TreeView, type Row } from "./tree-view.js";
import { useSelection, type Lists } from "./use-selection.js";
import type { Shown } from "./use-sheet.js";

interface Props {
  inspector: Remote<Inspector>;
  shown: Shown;
  view: View;
  onView: (changes: Partial<View>) => void;
  onEdit: (change: Change, label: string) => Promise<void>;
  /** Its heading and its buttons. */
  children: ComponentChildren;
}

type Top = "fieldsTop" | "listingTop" | "bytesTop";

/** The tree, the listing and the bytes. Choosing in one shows the same place in the others. */
export function FileView({ inspector, shown, view, onView, onEdit, children }: Props): JSX.Element {
  const { finding, bytes } = shown;
  const { lists, selection, pointer, count, problem, ...actions } = useSelection(
    inspector,
    finding,
    view,
    onView,
  );
  const [returns, setReturns] = useState<Pointer[]>([]);
  const [trigger, setTrigger] = useState(0);
  const element = useRef<HTMLDivElement>(null);
  const rows = useMemo(() => rowsOf(lists), [lists]);
  const showsSummary = view.showsSummary === true && finding.summary !== undefined;

  function point(next: Pointer): void {
    if (showsSummary) onView({ showsSummary: false });
    actions.point(next);
  }
  function follow(extent: Extent | undefined = selection?.node?.target): void {
    if (!extent || !pointer) return;
    setReturns([...returns, pointer]);
    point({ extent });
  }
  function goBack(): void {
    setReturns(returns.slice(0, -1));
    if (returns.length > 0) point(returns[returns.length - 1]);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const { key, target } = event;
    if (target instanceof HTMLInputElement || event.ctrlKey || event.metaKey) return;
    if (key === "/")
      (target as Element).closest(".panel")?.querySelector<HTMLElement>("[type=search]")?.focus();
    else if (key === "g") follow();
    else if (key === "Backspace") goBack();
    else return;
    event.preventDefault();
  }
  const keepTop = (key: Top) => (top: number) => top !== (view[key] ?? 0) && onView({ [key]: top });
  const searchBox = (
    label: string,
    key: "fieldsQuery" | "listingQuery" | "bytesQuery",
    among: Query["among"],
  ): JSX.Element => (
    <SearchBox
      {...{ inspector, label }}
      query={view[key] ?? { among, text: "" }}
      edition={finding}
      trigger={key === "fieldsQuery" ? trigger : 0}
      onQuery={(query) => onView({ [key]: query })}
      onMatch={point}
    />
  );

  return (
    <div ref={element} class="stack file" onKeyDown={onKeyDown}>
      <div class="row">{children}</div>
      {finding.notes.map((note) => (
        <p class="notice">{note}</p>
      ))}
      <Problem text={problem} />
      {finding.problems.length > 0 && (
        <div class="problem" role="alert">
          {finding.problems.map(({ message, offset }) => (
            <div>
              {message}{" "}
              {offset !== undefined && offset < bytes.length && (
                <button class="quiet" onClick={() => point({ bytes: { offset, length: 1 } })}>
                  Show
                </button>
              )}
            </div>
          ))}
        </div>
      )}
      {lists && (
        <div class={finding.listing ? "views with-listing" : "views"}>
          <Panel
            title="Structure"
            head={
              <Tabs
                names={finding.summary ? ["Fields", "Summary"] : ["Fields"]}
                chosen={Number(showsSummary)}
                onChoose={(index) => onView({ showsSummary: index === 1 })}
              />
            }
            tools={searchBox("Find in the fields", "fieldsQuery", "fields")}
          >
            <div class={showsSummary ? "layers shows-second" : "layers"}>
              <TreeView
                name="Fields"
                rows={rows}
                selected={pointer && "id" in pointer ? pointer.id : selection?.node?.id}
                focusKey={count}
                initialRow={view.fieldsTop ?? 0}
                onView={keepTop("fieldsTop")}
                onSelect={({ id }) => point({ id })}
                onToggle={({ id }) => actions.toggle(id)}
                onActivate={() =>
                  element.current?.querySelector<HTMLInputElement>(".details input")?.select()
                }
              />
              {finding.summary && (
                <SummaryView
                  summary={finding.summary}
                  onFind={(text) => {
                    onView({ fieldsQuery: { among: "fields", text } });
                    setTrigger(trigger + 1);
                  }}
                />
              )}
            </div>
            <Details
              node={selection?.node}
              onEdit={onEdit}
              onFollow={follow}
              onBack={returns.length > 0 ? goBack : undefined}
            />
          </Panel>
          {finding.listing && (
            <Panel
              title="Disassembly"
              tools={searchBox("Find in the disassembly", "listingQuery", "listing")}
            >
              <Problem text={finding.listing.problem} />
              <ListingView
                {...{ inspector, selection, pointer }}
                listing={finding.listing}
                focusKey={count}
                initialRow={view.listingTop ?? 0}
                onView={keepTop("listingTop")}
                onPoint={point}
              />
            </Panel>
          )}
          <BytesPanel
            {...{ bytes, selection, pointer, onEdit }}
            bad={finding.bad}
            focusKey={count}
            top={view.bytesTop}
            query={view.bytesQuery}
            onQuery={(bytesQuery) => onView({ bytesQuery })}
            onTop={keepTop("bytesTop")}
            onPoint={point}
          >
            {searchBox("Find in the bytes", "bytesQuery", "text")}
          </BytesPanel>
        </div>
      )}
    </div>
  );
}

function rowsOf(lists: Lists | undefined): Row[] {
  const rows: Row[] = [];
  const stack = [(lists?.get("") ?? []).values()];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { value: node } = top.next();
    if (!node) {
      stack.pop();
      continue;
    }
    const { id, label, meaning, hasChildren, isFunction, isPlaced } = node;
    const children = hasChildren ? lists?.get(id) : undefined;
    const look = isFunction ? "function" : isPlaced ? undefined : "decoded";
    rows.push({
      id,
      label,
      meaning,
      look,
      depth: stack.length - 1,
      isOpen: hasChildren ? !!children : undefined,
    });
    if (children) stack.push(children.values());
  }
  return rows;
}

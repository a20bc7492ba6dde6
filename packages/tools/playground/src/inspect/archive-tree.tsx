import { countOf } from "@vm/asm";
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Panel } from "../parts/panel.js";
import type { Contents } from "../worker/inspector.js";
import type { ArchiveView } from "./state.js";
import { TreeView, type Row } from "./tree-view.js";

interface Props {
  contents: Contents;
  /** The path of the entry that is shown. */
  entry: string;
  view: ArchiveView | undefined;
  onView: (change: (view: ArchiveView | undefined) => ArchiveView) => void;
  onChoose: (path: string) => void;
}

type Entry = Contents["entries"][number];

interface Folder {
  folders: Map<string, Folder>;
  files: Entry[];
  /** How many files it has at any depth. */
  count: number;
}

const FRESH: ArchiveView = { filter: "", toggled: [], top: 0 };

/** An archive's files in their folders. A filter keeps those whose path has each of its words. */
export function ArchiveTree({ contents, entry, view, onView, onChoose }: Props): JSX.Element {
  const { filter, toggled } = view ?? FRESH;
  const [selected, setSelected] = useState(entry);
  const change = (changes: Partial<ArchiveView>): void =>
    onView((now) => ({ ...FRESH, ...now, ...changes }));
  useEffect(() => setSelected((now) => (now.endsWith("/") ? now : entry)), [entry]);

  const top = useMemo(() => {
    const words = filter.toLowerCase().split(/\s+/);
    // The name of a class has dots where its path has slashes.
    const has = (path: string, word: string): boolean =>
      path.includes(word) || path.replaceAll("/", ".").includes(word);
    return folderOf(
      contents.entries.filter(({ path }) => words.every((word) => has(path.toLowerCase(), word))),
    );
  }, [contents, filter]);
  const rows = useMemo(() => {
    const told = new Map(toggled);
    return rowsOf(
      top,
      "",
      0,
      (path) => told.get(path) ?? (filter !== "" || entry.startsWith(path)),
    );
  }, [top, toggled, entry]);

  function select({ id, isOpen }: Row): void {
    setSelected(id);
    if (isOpen !== undefined || id === entry) return;
    // The folders of the entry that is being left stay open.
    change({
      toggled: rows.flatMap((row) => (row.isOpen === undefined ? [] : [[row.id, row.isOpen]])),
    });
    onChoose(id);
  }

  /** Enter opens the file that has just the name that was typed, or else the first match. */
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key !== "Enter") return;
    const files = rows.filter(({ isOpen }) => isOpen === undefined);
    const name = filter.trim().toLowerCase();
    const isNamed = ({ label }: Row): boolean =>
      [label, label.replace(/\.[^.]*$/, "")].some((each) => each.toLowerCase() === name);
    const best = files.find(isNamed) ?? files.at(0);
    if (best) select(best);
  }

  return (
    <Panel
      title="Archive"
      head={
        <input
          type="search"
          aria-label="Find in the archive"
          placeholder="Find a file"
          value={filter}
          onInput={({ currentTarget }) => change({ filter: currentTarget.value, toggled: [] })}
          onKeyDown={onKeyDown}
        />
      }
    >
      <TreeView
        name="Entries"
        {...{ rows, selected }}
        initialRow={view?.top}
        onView={(first) => first !== view?.top && change({ top: first })}
        onSelect={select}
        onToggle={({ id, isOpen }) => change({ toggled: [...new Map(toggled).set(id, !isOpen)] })}
      />
      <footer class="muted small">
        {filter ? `${top.count} of ${countOf(contents.entries.length, "file")}` : contents.headline}
      </footer>
    </Panel>
  );
}

function folderOf(entries: Entry[]): Folder {
  const create = (): Folder => ({ folders: new Map(), files: [], count: 0 });
  const top = { ...create(), count: entries.length };
  for (const entry of entries) {
    let folder = top;
    for (const name of entry.path.split("/").slice(0, -1)) {
      const inner = folder.folders.get(name) ?? create();
      folder.folders.set(name, inner);
      folder = inner;
      folder.count++;
    }
    folder.files.push(entry);
  }
  return top;
}

/** A folder that holds just one other shares its row. */
function rowsOf(
  folder: Folder,
  prefix: string,
  depth: number,
  opens: (path: string) => boolean,
): Row[] {
  const byId = (a: { id: string }, b: { id: string }): number => (a.id < b.id ? -1 : 1);
  const folders = Array.from(folder.folders, ([name, first]) => {
    let [id, inner] = [`${prefix}${name}/`, first];
    while (inner.files.length === 0 && inner.folders.size === 1) {
      const [[next, only]] = inner.folders;
      [id, inner] = [`${id}${next}/`, only];
    }
    return { id, inner };
  });
  const above = folders.sort(byId).flatMap(({ id, inner }): Row[] => {
    const row = { id, label: id.slice(prefix.length), meaning: String(inner.count), depth };
    return opens(id)
      ? [{ ...row, isOpen: true }, ...rowsOf(inner, id, depth + 1, opens)]
      : [{ ...row, isOpen: false }];
  });
  const files = folder.files.map(({ path, remark, isKnown }) => ({
    id: path,
    label: path.slice(prefix.length),
    meaning: remark,
    depth,
    look: isKnown ? undefined : "muted",
  }));
  return [...above, ...files.sort(byId)];
}

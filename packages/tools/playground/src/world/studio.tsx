import { Source } from "@vm/asm";
import { loadWorlds } from "@vm/catalog/editing";
import type { ComponentType, JSX, TargetedEvent } from "preact";
import { useMemo, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import { historyMoveOf } from "../parts/keys.js";
import { Board } from "./board.js";
import type { WorldProps } from "./editor.js";
import { gridKind } from "./grid.js";
import { useUndo } from "./history.js";
import { squareAt, type Kind, type Setting } from "./kind.js";
import { roomKind } from "./room.js";

/** The most zoom leaves about so many squares in view. */
const SQUARES_IN_VIEW = 6;

/** Loads the editor of a system's worlds. */
export async function loadStudio(id: string): Promise<ComponentType<WorldProps>> {
  const files = await loadWorlds({ id });
  if (!files) throw new Error("This system's worlds can be edited only as text.");
  return files.kind === "grid" ? studioOf(gridKind(files)) : studioOf(roomKind(files));
}

function studioOf<World>(kind: Kind<World>): ComponentType<WorldProps> {
  return (props) => <Studio {...props} kind={kind} />;
}

function Studio<World>({
  kind,
  system,
  text,
  onChange,
}: WorldProps & { kind: Kind<World> }): JSX.Element {
  const { undo, redo } = useUndo(system, text, onChange);
  const read = useMemo((): { world: World } | { problem: string } => {
    try {
      return { world: kind.read(new Source(text, "world")) };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  }, [text]);

  function save(draft: World, before: World): void {
    // A stroke that changes nothing leaves the text as it was typed.
    const written = kind.write(draft, text);
    if (written !== kind.write(before, text)) onChange(written);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const move = historyMoveOf(event);
    if (!move) return;
    event.preventDefault();
    (move === "undo" ? undo : redo)?.();
  }

  // A button that is disabled would lose the focus, and with it the keys.
  const history = (
    <>
      <button aria-disabled={!undo} onClick={undo}>
        Undo
      </button>
      <button aria-disabled={!redo} onClick={redo}>
        Redo
      </button>
    </>
  );
  return (
    <div class="world" onKeyDown={onKeyDown}>
      {"world" in read ? (
        <Workspace
          {...{ kind, history }}
          world={read.world}
          onChange={(draft) => save(draft, read.world)}
        />
      ) : (
        <>
          <p>This world cannot be drawn until its text is put right.</p>
          <pre class="problem" role="alert">
            {read.problem}
          </pre>
          {undo && <div class="row small">{history}</div>}
        </>
      )}
    </div>
  );
}

interface WorkspaceProps<World> {
  kind: Kind<World>;
  world: World;
  history: JSX.Element;
  onChange: (world: World) => void;
}

function Workspace<World>({ kind, world, history, onChange }: WorkspaceProps<World>): JSX.Element {
  const size = kind.sizeOf(world);
  const [chosen, setChosen] = useState(0);
  const [wantedZoom, setZoom] = useState(1);
  const [place, setCursor] = useState({ x: 0, y: 0 });
  const cursor = squareAt(place, size);
  const maxZoom =
    2 ** Math.max(0, Math.round(Math.log2(Math.max(size.width, size.height) / SQUARES_IN_VIEW)));
  const zoom = Math.min(wantedZoom, maxZoom);
  // A finger draws, so scrolling needs a tool of its own.
  const names = [...kind.tools.map(({ name }) => name), "Scroll"];
  const tool = kind.tools.at(chosen);

  function edit(change: (draft: World) => void): void {
    const draft = structuredClone(world);
    change(draft);
    onChange(draft);
  }
  const side = (name: string, key: keyof typeof size): Setting<World> => ({
    ...{ name, value: size[key], min: 1, max: kind.maxSide },
    set: (draft, length) => kind.resize(draft, { ...size, [key]: length }),
  });
  const settings = [
    side("Columns", "width"),
    side("Rows", "height"),
    ...kind.settings(world, cursor),
  ];

  return (
    <>
      <div class="row small">
        <span class="row" role="group" aria-label="Tool">
          {names.map((name, index) => (
            <button key={name} aria-pressed={index === chosen} onClick={() => setChosen(index)}>
              {name}
            </button>
          ))}
        </span>
        <span class="spacer" />
        <span class="row">
          {history}
          <button onClick={() => edit((draft) => kind.clear(draft))}>Clear</button>
          <button
            aria-label="Zoom out"
            aria-disabled={zoom === 1}
            onClick={() => setZoom(Math.max(1, zoom / 2))}
          >
            −
          </button>
          <button
            aria-label="Zoom in"
            aria-disabled={zoom === maxZoom}
            onClick={() => setZoom(2 * zoom)}
          >
            +
          </button>
        </span>
      </div>
      <Board {...{ kind, world, tool, zoom, cursor, onChange }} onCursor={setCursor} />
      <p class="small" aria-live="polite">
        Column {cursor.x}, row {cursor.y}: {kind.describe(world, cursor)}
      </p>
      <div class="row small settings">
        {settings.map((setting) => (
          <Field
            key={setting.name}
            {...setting}
            onChange={(value) => edit((draft) => setting.set(draft, value))}
          />
        ))}
      </div>
      <p class="small muted" id="world-keys">
        {tool?.hint ?? "Swipe to move the view."} The arrow keys choose a square, Enter uses the
        tool, and Shift with an arrow {kind.shiftHint}.
      </p>
    </>
  );
}

type FieldProps = Omit<Setting<never>, "set"> & { onChange: (value: number) => void };

function Field({ name, value, min, max, choices, onChange }: FieldProps): JSX.Element {
  // What is being typed is kept apart, since a size of 1 on the way to 12 would cut the world.
  const [typed, setTyped] = useState<string>();
  const [isRefused, setRefused] = useState(false);
  function commit({ currentTarget }: TargetedEvent<HTMLInputElement>): void {
    const number = currentTarget.valueAsNumber;
    const isValid = Number.isInteger(number) && number >= min && number <= max;
    setTyped(undefined);
    setRefused(!isValid);
    if (isValid) onChange(number);
  }
  return (
    <>
      <label>
        {name}{" "}
        {choices ? (
          <select
            value={value}
            onChange={({ currentTarget }) => onChange(currentTarget.selectedIndex)}
          >
            {choices.map((choice, index) => (
              <option value={index}>{choice}</option>
            ))}
          </select>
        ) : (
          <input
            type="number"
            {...{ min, max }}
            value={typed ?? value}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
            onChange={commit}
            onBlur={() => setTyped(undefined)}
            onFocus={() => setRefused(false)}
          />
        )}
      </label>
      {isRefused && (
        <span class="fault" role="alert">
          {name} takes a whole number from {min} to {max}.
        </span>
      )}
    </>
  );
}

import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { squareAt, type Kind, type Point, type Stroke, type Tool } from "./kind.js";

interface Props<World> {
  kind: Kind<World>;
  world: World;
  /** With none, the board only scrolls. */
  tool: Tool<World> | undefined;
  zoom: number;
  cursor: Point;
  onCursor: (square: Point) => void;
  onChange: (world: World) => void;
}

const MARGIN = 0.1;
const STEPS: Partial<Record<string, Point>> = {
  ArrowUp: { x: 0, y: -1 },
  ArrowRight: { x: 1, y: 0 },
  ArrowDown: { x: 0, y: 1 },
  ArrowLeft: { x: -1, y: 0 },
};

/** The world's picture, which takes the pointer and the keys. */
export function Board<World>(props: Props<World>): JSX.Element {
  const { kind, world, tool, zoom, cursor, onCursor, onChange } = props;
  const size = kind.sizeOf(world);
  const picture = useRef<SVGSVGElement>(null);
  const marker = useRef<SVGRectElement>(null);
  const drag = useRef<{ pointer: number; draft: World; stroke: Stroke }>();
  const [, setMoves] = useState(0);
  const redraw = (): void => setMoves((count) => count + 1);

  function pointOf({ clientX, clientY }: PointerEvent): Point {
    return new DOMPoint(clientX, clientY).matrixTransform(
      picture.current?.getScreenCTM()?.inverse(),
    );
  }
  function press(event: PointerEvent): void {
    if (!tool || event.button !== 0 || drag.current) return;
    picture.current?.setPointerCapture(event.pointerId);
    const draft = structuredClone(world);
    drag.current = { pointer: event.pointerId, draft, stroke: tool.begin(draft, pointOf(event)) };
    onCursor(squareAt(pointOf(event), size));
    redraw();
  }
  function move(event: PointerEvent): void {
    if (drag.current?.pointer !== event.pointerId) return;
    drag.current.stroke.move(pointOf(event));
    redraw();
  }
  function release(event: PointerEvent): void {
    if (drag.current?.pointer !== event.pointerId) return;
    const { draft, stroke } = drag.current;
    stroke.end?.();
    cancel();
    onCursor(squareAt(pointOf(event), size));
    onChange(draft);
  }
  function cancel(): void {
    drag.current = undefined;
    redraw();
  }
  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (event.key === "Escape") return cancel();
    if (event.ctrlKey || event.metaKey || event.altKey || drag.current) return;
    if (!step && event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    const next = step && squareAt({ x: cursor.x + step.x, y: cursor.y + step.y }, size);
    if (next && !event.shiftKey) return onCursor(next);
    const draft = structuredClone(world);
    if (!next) tool?.begin(draft, { x: cursor.x + 0.5, y: cursor.y + 0.5 }).end?.();
    else if (kind.shift(draft, cursor, step)) onCursor(next);
    onChange(draft);
  }

  // A stroke that began on another text would undo the change to it.
  useLayoutEffect(() => (drag.current ? cancel() : undefined), [world]);
  useLayoutEffect(() => {
    if (zoom > 1 && !drag.current)
      marker.current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [cursor.x, cursor.y, zoom]);

  const [width, height] = [size.width + 2 * MARGIN, size.height + 2 * MARGIN];
  return (
    <div
      class="board"
      role="application"
      aria-label="The world"
      aria-describedby="world-keys"
      tabindex={0}
      onKeyDown={onKeyDown}
    >
      <svg
        ref={picture}
        class={tool ? "drawn" : ""}
        style={{ "--zoom": zoom, "--columns": width, "--rows": height }}
        viewBox={`${-MARGIN} ${-MARGIN} ${width} ${height}`}
        aria-hidden="true"
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={cancel}
      >
        {kind.draw(drag.current?.draft ?? world)}
        <rect
          ref={marker}
          class="cursor"
          x={cursor.x + 0.1}
          y={cursor.y + 0.1}
          width="0.8"
          height="0.8"
        />
      </svg>
    </div>
  );
}

import { clamp } from "@vm/binary";
import type { ValueShape } from "@vm/link";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { DotGrid } from "../views/dots.js";
import type { FieldProps } from "./field.js";

interface Props extends FieldProps {
  picture: Extract<ValueShape, { kind: "picture" }>;
}

type Point = [x: number, y: number];

const MOVES: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A picture to draw on. Its text has a digit for each dot, which is the index of its colour. */
export function PictureField({ slot, text, picture, set, replace }: Props): JSX.Element {
  const { width, height, colours } = picture;
  const [brush, setBrush] = useState(1);
  const [[x, y], setCursor] = useState<Point>([0, 0]);
  /** Where the pointer was last, while it is down. */
  const stroke = useRef<Point>();

  /** Paints a whole line, since a quick pointer skips dots. */
  function paint([fromX, fromY]: Point, [toX, toY]: Point): void {
    const steps = Math.max(1, Math.abs(toX - fromX), Math.abs(toY - fromY));
    let dots = text;
    for (let step = 0; step <= steps; step++) {
      const column = Math.round(fromX + ((toX - fromX) * step) / steps);
      const row = Math.round(fromY + ((toY - fromY) * step) / steps);
      if (column < 0 || column >= width || row < 0 || row >= height) continue;
      const index = row * width + column;
      dots = `${dots.slice(0, index)}${brush}${dots.slice(index + 1)}`;
    }
    if (dots !== text) set(dots);
  }

  function moveTo([column, row]: Point): void {
    setCursor([clamp(column, 0, width - 1), clamp(row, 0, height - 1)]);
  }

  function onPointer(event: PointerEvent): void {
    if (event.type === "pointerdown" || event.buttons !== 1) stroke.current = undefined;
    if (event.buttons !== 1) return;
    const matrix = (event.currentTarget as SVGSVGElement).getScreenCTM()?.inverse();
    const place = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix);
    const point: Point = [Math.round(place.x), Math.round(place.y)];
    paint(stroke.current ?? point, point);
    stroke.current = point;
    moveTo(point);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    if (move) moveTo([x + move[0], y + move[1]]);
    else if (event.key === " ") paint([x, y], [x, y]);
    else return;
    event.preventDefault();
  }

  const fill = (): void => replace(String(brush).repeat(width * height), "The picture was filled.");
  return (
    <div class="field small wide picture">
      <div class="row">
        <span>{slot.label}</span>
        <span class="spacer" />
        {colours.map((colour, index) => (
          <button type="button" aria-pressed={index === brush} onClick={() => setBrush(index)}>
            {colour}
          </button>
        ))}
        <button type="button" onClick={fill}>
          Fill
        </button>
      </div>
      <DotGrid
        dots={text}
        size={picture}
        inks={colours.map((colour, index) => [String(index), colour])}
        role="application"
        aria-label={slot.label}
        tabindex={0}
        onPointerDown={onPointer}
        onPointerMove={onPointer}
        onKeyDown={onKeyDown}
      >
        <rect class="cursor" x={x - 0.5} y={y - 0.5} width={1} height={1} />
      </DotGrid>
      <span class="muted hint">
        Draw with the pointer, or with the arrow keys and the space bar.{" "}
        <span aria-live="polite">
          {x}, {y} is {colours[Number(text[y * width + x])]}.
        </span>
      </span>
    </div>
  );
}

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  class: string;
  label: string;
  width: number;
  height: number;
  paint: (context: CanvasRenderingContext2D) => void;
}

/** A canvas that is cleared and painted again at each rendering. */
export function Pixels({ label, paint, ...attributes }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    context?.clearRect(0, 0, attributes.width, attributes.height);
    if (context) paint(context);
  });
  return <canvas ref={canvas} role="img" aria-label={label} {...attributes} />;
}

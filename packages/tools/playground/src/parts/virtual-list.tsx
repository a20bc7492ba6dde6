import type { HTMLAttributes, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

interface Props extends HTMLAttributes<HTMLDivElement> {
  count: number;
  /** A row that is scrolled into view whenever it changes. */
  focus?: number;
  /** A change of this brings the same row into view again. */
  focusKey?: number;
  /** The row to start at. With one, the list moves only when its focus changes. */
  initialRow?: number;
  /** Is told which row is the first in view. */
  onView?: (first: number) => void;
  renderRow: (index: number) => JSX.Element;
}

const ROW_HEIGHT = 22;
/** Browsers cannot lay out anything much taller, so a longer list scrolls in proportion. */
const MAX_HEIGHT = 8_000_000;

/** A list of any length, of which only the rows in view exist. */
export function VirtualList(props: Props): JSX.Element {
  const { count, focus, focusKey, initialRow, onView, renderRow, ...attributes } = props;
  const element = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const [height, setHeight] = useState(0);
  const total = count * ROW_HEIGHT;
  const scale = total > MAX_HEIGHT ? (total - height) / (MAX_HEIGHT - height) : 1;
  const top = Math.max(0, Math.min(scrollTop * scale, total - height));

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => setHeight(target.clientHeight));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  const hasHeight = height > 0;
  useLayoutEffect(() => {
    if (element.current && hasHeight && initialRow) {
      element.current.scrollTop = (initialRow * ROW_HEIGHT) / scale;
      setScrollTop(element.current.scrollTop);
    }
  }, [hasHeight]);

  const followed = useRef([focus, focusKey].join());
  useEffect(() => {
    if (initialRow !== undefined && (!hasHeight || followed.current === [focus, focusKey].join()))
      return;
    followed.current = [focus, focusKey].join();
    const wanted = (focus ?? -1) * ROW_HEIGHT;
    if (!element.current || wanted < 0 || (wanted >= top && wanted + ROW_HEIGHT <= top + height))
      return;
    element.current.scrollTop = (wanted - height / 3) / scale;
  }, [focus, focusKey, height]);

  const first = Math.floor(top / ROW_HEIGHT);
  const length = Math.min(count - first, Math.ceil(height / ROW_HEIGHT) + 1);
  useEffect(() => {
    if (hasHeight) onView?.(first);
  }, [first, hasHeight]);
  return (
    <div
      ref={element}
      class="list"
      tabIndex={0}
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      {...attributes}
    >
      <div style={{ height: Math.min(total, MAX_HEIGHT) }}>
        <div class="window" style={{ height: Math.min(height, total) }}>
          <div style={{ transform: `translateY(${-(top % ROW_HEIGHT)}px)` }}>
            {Array.from({ length }, (_, at) => renderRow(first + at))}
          </div>
        </div>
      </div>
    </div>
  );
}

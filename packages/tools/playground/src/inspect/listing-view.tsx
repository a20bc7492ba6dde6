import { clamp } from "@vm/binary";
import type { Extent, Piece } from "@vm/catalog";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ROW_STEPS } from "../parts/keys.js";
import { VirtualList } from "../parts/virtual-list.js";
import type { Remote } from "../remote.js";
import type { Pointer, Selection } from "../worker/inspect/selection.js";
import type { Finding, Inspector } from "../worker/inspector.js";

interface Props {
  inspector: Remote<Inspector>;
  listing: NonNullable<Finding["listing"]>;
  selection: Selection | undefined;
  pointer: Pointer | undefined;
  focusKey: number;
  initialRow: number;
  onView: (first: number) => void;
  onPoint: (pointer: Pointer) => void;
}

/** Rows are fetched so many at a time: those around the view, and as many before and after. */
const BATCH = 100;

/** The listing stays in the worker, since it may have millions of rows. */
export function ListingView(props: Props): JSX.Element {
  const { inspector, listing, selection, pointer, focusKey, initialRow, onView, onPoint } = props;
  const [batch, setBatch] = useState(Math.floor(initialRow / BATCH));
  const [fetched, setFetched] = useState({ first: 0, rows: [] as Piece[][] });

  useEffect(() => {
    const first = Math.max(0, batch - 1) * BATCH;
    // A file that is being left has no rows, and its successor asks again.
    inspector.rows(first, 4 * BATCH).then(
      (rows) => setFetched({ first, rows }),
      () => undefined,
    );
  }, [listing, batch]);

  const classOf = ({ link }: Piece): string | undefined => {
    if (!link) return undefined;
    const isInside = ({ offset, length }: Extent): boolean =>
      offset <= link.offset && link.offset + link.length <= offset + length;
    if (link.id === selection?.link) return "piece lit chosen";
    return selection?.node?.isPlaced && selection.extents.some(isInside) ? "piece lit" : "piece";
  };

  const renderRow = (row: number): JSX.Element => {
    const pieces = row < fetched.first ? [] : (fetched.rows.at(row - fetched.first) ?? []);
    const onClick = ({ target }: MouseEvent): void => {
      const own = (target as Element).closest<HTMLElement>(".piece")?.dataset.link;
      const link =
        own === undefined ? pieces.findLast((piece) => piece.link)?.link?.id : Number(own);
      if (link !== undefined) onPoint({ link });
    };
    return (
      <div class="line" onClick={onClick}>
        {pieces.map((piece) => (
          <span class={classOf(piece)} data-link={piece.link?.id}>
            {marked(piece, selection?.characters)}
          </span>
        ))}
      </div>
    );
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = ROW_STEPS[event.key];
    if (step === undefined || listing.linkCount === 0) return;
    event.preventDefault();
    const inView = fetched.rows.slice(Math.max(0, initialRow - fetched.first)).flat();
    const start = (inView.find((piece) => piece.link)?.link?.id ?? 0) - 1;
    const from = pointer && "link" in pointer ? pointer.link : (selection?.link ?? start);
    onPoint({ link: clamp(from + step, 0, listing.linkCount - 1) });
  };

  return (
    <VirtualList
      role="group"
      aria-label="Disassembly"
      count={listing.rowCount}
      focus={selection?.row}
      onView={(first) => {
        setBatch(Math.floor(first / BATCH));
        onView(first);
      }}
      {...{ focusKey, initialRow, renderRow, onKeyDown }}
    />
  );
}

/** A piece's text, with what a search has found in it marked. */
function marked({ text, start }: Piece, found: Extent | undefined): ComponentChildren {
  const from = Math.max(0, (found?.offset ?? Infinity) - start);
  const to = found ? found.offset + found.length - start : 0;
  if (from >= text.length || to <= 0) return text;
  return [text.slice(0, from), <mark>{text.slice(from, to)}</mark>, text.slice(to)];
}

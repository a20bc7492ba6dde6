import type { Extent, Listing, NodeDetails, Outline, OutlineNode } from "@vm/catalog";
import type { Match } from "./search.js";

/** What a person has pointed at. An `extent` is the bytes of a node, and a `link` is the listing's. */
export type Pointer = Match | { extent: Extent } | { link: number };

/** One place, as each view shows it. */
export interface Selection {
  node?: NodeDetails;
  /** The children of each of the node's ancestors, by its id. */
  lists: [id: string, children: OutlineNode[]][];
  /** The bytes to light. */
  extents: readonly Extent[];
  /** The byte to bring into view. */
  cursor?: number;
  /** The link of the listing, and the row to bring into view. */
  link?: number;
  row?: number;
  /** What a search has found, in the bytes or in the listing. */
  bytes?: Extent;
  characters?: Extent;
}

export function listingOf({ listing }: Outline): Listing | undefined {
  return listing instanceof Error ? undefined : listing;
}

export function select(outline: Outline, pointer: Pointer): Selection {
  const listing = listingOf(outline);
  const characters = "characters" in pointer ? pointer.characters : undefined;
  const bytes = "bytes" in pointer ? pointer.bytes : undefined;
  const given = "link" in pointer ? pointer.link : characters && listing?.linkAt(characters.offset);
  const isLinked = given !== undefined && given < (listing?.linkCount ?? 0);
  const extent =
    "extent" in pointer ? pointer.extent : isLinked ? listing?.extentOf(given) : undefined;
  const found = bytes ? outline.nodeAt(bytes.offset) : extent && outline.nodeOf(extent);
  const node = outline.details("id" in pointer ? pointer.id : (found ?? ""));

  // A line may show just some bytes of a field, as a row of data does.
  const isPartial = extent && !node?.extents.some(({ length }) => length === extent.length);
  const extents = isPartial ? [extent] : (node?.extents ?? []);
  const sought = bytes ? [{ offset: bytes.offset, length: 1 }] : extents;
  const link = isLinked ? given : characters ? undefined : listing?.linkTo(sought);
  const linkRow = link === undefined ? link : listing?.rowOf(link);
  return {
    node,
    lists: ancestorsOf(node?.id ?? "").map((id) => [id, outline.children(id)]),
    extents,
    cursor: (bytes ?? extent ?? extents.at(0))?.offset,
    link,
    row: characters ? listing?.rowAt(characters.offset) : linkRow,
    bytes,
    characters,
  };
}

function ancestorsOf(id: string): string[] {
  return Array.from(id.matchAll(/\./g), ({ index }) => id.slice(0, index));
}

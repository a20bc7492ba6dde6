import { countOf } from "@vm/asm";
import type { NodeDetails, ValueKind } from "@vm/catalog";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { hex } from "../parts/format.js";
import type { Change } from "../worker/inspector.js";
import { EditForm } from "./edit-form.js";

interface Props {
  node: NodeDetails | undefined;
  onEdit: (change: Change, label: string) => Promise<void>;
  onFollow: () => void;
  /** Undefined unless a reference has been followed. */
  onBack: (() => void) | undefined;
}

const HINTS: Record<ValueKind, string> = {
  number: "A number, with 0x if it is hex",
  boolean: "true or false",
  text: "Text, with \\n for a new line and \\\\ for a backslash",
  bytes: "Bytes, as pairs of hex digits",
};
/** A longer value would make its box slow. */
const LONGEST_EDITED = 200_000;

/** The chosen node: where it is, what it refers to, and a box to change its value in. */
export function Details({ node, onEdit, onFollow, onBack }: Props): JSX.Element {
  // What was typed for a node is still there when that is chosen again.
  const [drafts, setDrafts] = useState<Partial<Record<string, string>>>({});
  if (!node) {
    return (
      <footer class="details muted small">
        Choose a field, a line or a byte. Numbers are decimal unless they start with 0x.
      </footer>
    );
  }
  const { id, trail, value, target, hasChildren } = node;
  const path = trail.join(" › ");
  const isTooLong = value && value.text.length > LONGEST_EDITED;
  return (
    <footer class="details" aria-label="Chosen field" role="group">
      <div class="trail mono" title={path}>
        <bdi>{path}</bdi>
      </div>
      <div class="row tight">
        <span class="muted mono place">{describePlace(node)}</span>
        {onBack && (
          <button class="quiet" title="Backspace" onClick={onBack}>
            Back
          </button>
        )}
        {target && (
          <button class="quiet" title="G" onClick={() => onFollow()}>
            Go to target
          </button>
        )}
      </div>
      {value && !isTooLong ? (
        <EditForm
          key={id}
          label="Value"
          text={value.text}
          draft={drafts[id]}
          hint={HINTS[value.kind]}
          action="Set"
          onDraft={(draft) => setDrafts((others) => ({ ...others, [id]: draft }))}
          onSubmit={(text) => onEdit({ id, text }, path)}
        />
      ) : (
        <span class="muted small">
          {isTooLong && "This value is too long to edit here. Its bytes can be written over."}
          {hasChildren && "Open it to edit the values in it."}
        </span>
      )}
    </footer>
  );
}

function describePlace({ extents, isPlaced, value }: NodeDetails): string {
  const size = countOf(
    extents.reduce((sum, { length }) => sum + length, 0),
    "byte",
  );
  const more = extents.length > 1 ? ` and in ${countOf(extents.length - 1, "other place")}` : "";
  const place = `${isPlaced ? "" : "from "}${size} at 0x${hex(extents.at(0)?.offset ?? 0, 1)}${more}`;
  if (value?.kind === "bytes") return `${place} · in hex`;
  const isWhole = value?.kind === "number" && /^\d{1,40}$/.test(value.text);
  return isWhole ? `${place} · ${value.text} = 0x${BigInt(value.text).toString(16)}` : place;
}

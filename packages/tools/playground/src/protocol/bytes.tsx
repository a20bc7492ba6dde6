import { toHex } from "@vm/binary";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { printable } from "../parts/format.js";
import { counted } from "./wording.js";

/** A browser takes seconds to lay out a megabyte, so more than this waits to be asked for. */
const SHOWN_AT_FIRST = 8192;

/** Bytes in hexadecimal, and below that as characters. */
export function Bytes({ bytes, label }: { bytes: Uint8Array; label: string }): JSX.Element {
  const [expanded, expand] = useState<Uint8Array>();
  const isWhole = bytes.length <= SHOWN_AT_FIRST || expanded === bytes;
  const [digits, characters] = useMemo(() => {
    const shown = isWhole ? bytes : bytes.subarray(0, SHOWN_AT_FIRST);
    return [toHex(shown, " "), Array.from(shown, printable).join("")];
  }, [bytes, isWhole]);
  return (
    <>
      <p class="bytes mono" role="group" aria-label={label} tabIndex={0}>
        {digits}
        <br />
        <span class="muted">{characters}</span>
      </p>
      {!isWhole && (
        <div class="row small">
          <span class="muted">These are the first {counted(SHOWN_AT_FIRST, "byte")}.</span>
          <button type="button" onClick={() => expand(bytes)}>
            Show all {counted(bytes.length, "byte")}
          </button>
        </div>
      )}
    </>
  );
}

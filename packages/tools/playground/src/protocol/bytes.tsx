import { toHex } from "@vm/binary";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { printable } from "../parts/format.js";

/** Bytes in hexadecimal, and below that as characters. */
export function Bytes({ bytes, label }: { bytes: Uint8Array; label: string }): JSX.Element {
  const [digits, characters] = useMemo(
    () => [toHex(bytes, " "), Array.from(bytes, printable).join("")],
    [bytes],
  );
  return (
    <p class="bytes mono" role="group" aria-label={label} tabIndex={0}>
      {digits}
      <br />
      <span class="muted">{characters}</span>
    </p>
  );
}

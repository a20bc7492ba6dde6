import { toHex } from "@vm/binary";
import type { NamedBytes } from "../adapter.js";

/** Whether a file is a `._NAME` in which macOS keeps the attributes of the real file `NAME`. */
export function isAppleDouble({ name, bytes }: NamedBytes): boolean {
  return /(^|[/\\])\._[^/\\]*$/.test(name) && toHex(bytes.subarray(0, 4)) === "00051607";
}

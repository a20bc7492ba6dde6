import type { Link, Transport } from "../link.js";
import { fromNode } from "./node-stream.js";
import { fromWeb } from "./web-streams.js";

/** Any transport as a {@link Link}, which from then on owns it. */
export function toLink(transport: Transport): Link {
  if ("destroy" in transport) return fromNode(transport);
  return "readable" in transport ? fromWeb(transport) : transport;
}

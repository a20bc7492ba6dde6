import { decodeLatin1, Reader } from "@vm/binary";
import { readZlib, zlib } from "@vm/compression";
import { fromBase64 } from "../parts/base64.js";
import type { Project } from "./project.js";

const VERSION = 1;
const MAX_SIZE = 4 * 2 ** 20;

/** The part of an address from `#` on. A browser sends that to no server. */
export function toLink({ system, ...rest }: Project): string {
  const packed = btoa(decodeLatin1(zlib(new TextEncoder().encode(JSON.stringify(rest)))));
  return `#/run/${system}?v=${VERSION}&p=${packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The project in a link's query. Undefined if it holds none. */
export function fromLink(system: string, query: URLSearchParams): Project | undefined {
  const [version, packed] = [query.get("v"), query.get("p")];
  if (packed === null) return undefined;
  if (version !== String(VERSION))
    throw new Error(
      `This link has version ${version ?? "none"}, and this playground reads version ${VERSION}.`,
    );
  try {
    const bytes = readZlib(
      new Reader(fromBase64(packed.replaceAll("-", "+").replaceAll("_", "/"))),
      { limit: MAX_SIZE },
    );
    const { files, args, options } = JSON.parse(new TextDecoder().decode(bytes)) as Project;
    const texts: unknown[] = [
      args,
      files[0].name,
      ...files.flatMap(({ name, text }) => [name, text]),
      ...Object.values(options),
    ];
    if (texts.some((text) => typeof text !== "string")) throw new TypeError("expected text");
    return { system, files, args, options };
  } catch (cause) {
    throw new Error("This link is damaged, or was cut short.", { cause });
  }
}

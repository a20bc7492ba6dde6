import type { Guide } from "../guide.js";

/** A guide that needs its system's code is loaded with it. */
const LOADERS: Partial<Record<string, () => Promise<{ guide: Guide }>>> = {
  beam: () => import("./beam.js"),
  "erlang-term": () => import("./erlang-term.js"),
  "caml-bytecode": () => import("./caml-bytecode.js"),
  "caml-marshal": () => import("./caml-marshal.js"),
  "java-class": () => import("./java-class.js"),
  jeff: () => import("./jeff.js"),
  nxt: () => import("./nxt.js"),
  brb: () => import("./brb.js"),
  meld: () => import("./meld.js"),
  edison: () => import("./edison.js"),
};

/** For the other systems it is enough to say where their functions are. */
const PLAIN: Partial<Record<string, Guide>> = {
  back: { functions: ["threads[]"] },
  "cpu-v5": { scopes: ["items"] },
  eci: { scopes: ["segments[].code"] },
  niki: { scopes: ["code"] },
  "p-machine": { scopes: ["instructions"] },
  "robot-cpu": { scopes: ["items"] },
  violet: { scopes: ["operations[].program"] },
};

export async function loadGuide(system: string): Promise<Guide> {
  return (await LOADERS[system]?.())?.guide ?? PLAIN[system] ?? {};
}

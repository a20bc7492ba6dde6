import { ModuleBuilder, ValueType, type LinearMemory } from "@vm/wasm";
import type { Limits } from "../limits.js";
import { INIT, type Image } from "../machine/link.js";
import { Routine, Routines } from "./body.js";
import { PieceEmitter } from "./emit.js";
import { Facts } from "./facts.js";
import { MAX_MODULE_SIZE } from "./limits.js";
import type { Linkage } from "./linkage.js";
import type { Pool } from "./pool.js";
import { Scheduler } from "./scheduler.js";
import { Values } from "./values.js";

/** What compiled code asks of JavaScript. To give up, each throws. */
export interface Services {
  /** Runs the built-in with a number, and returns the size of its result. */
  callLibrary: (id: number) => number;
  growHeap: (top: number) => void;
  runAxioms: (entry: number) => void;
}

/** What a module is made for. */
export interface Subject {
  image: Image;
  limits: Limits;
  breakpoints: ReadonlySet<number>;
}

/** Compiles a program, and returns the function that runs it until it is quiescent or gives up. */
export function compile(
  subject: Subject,
  pool: Pool,
  memory: LinearMemory,
  services: Services,
): () => unknown {
  const { image, limits } = subject;
  const builder = new ModuleBuilder();
  const signature = { parameters: [ValueType.I32], results: [ValueType.I32] };
  const [callLibrary, growHeap, runAxioms] = [
    services.callLibrary,
    services.growHeap,
    services.runAxioms,
  ].map((service) => new Routine(builder.import(signature, service)));
  const routines = new Routines(builder);
  const values = new Values(routines, growHeap, pool, limits, image.registerCount);
  const functions = new Map<number, Routine>();
  const linkage: Linkage = {
    ...subject,
    pool,
    values,
    facts: new Facts(routines, values, limits),
    callLibrary,
    room: MAX_MODULE_SIZE,
    functionAt(entry) {
      const routine =
        functions.get(entry) ??
        routines.define(2, (body, returnsTo, depth) =>
          new PieceEmitter(body, linkage, { kind: "function", returnsTo, depth }).emit(entry),
        );
      functions.set(entry, routine);
      return routine;
    },
  };
  const axioms = new Set(
    image.rules.filter(({ body }) => body.includes(INIT)).map(({ entry }) => entry),
  );
  new Scheduler(routines, image, values, (entry, owner) =>
    routines.define(0, (body) => {
      if (axioms.has(entry)) body.call(runAxioms, entry);
      else new PieceEmitter(body, linkage, owner).emit(entry);
    }),
  );
  routines.writeAll();
  return builder.instantiate(memory).run;
}

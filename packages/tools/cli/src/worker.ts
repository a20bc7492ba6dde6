import { parentPort, workerData } from "node:worker_threads";
import { findSystem } from "@vm/catalog";
import type { Field, Pairing } from "./tournament/pool.js";

// A thread of `vm tournament`. It answers each pairing with its winner.

const { system, inputs, options } = workerData as Field;

void findSystem(system)
  ?.load()
  .then(({ contest }) => {
    parentPort?.on("message", (pairing: Pairing) => {
      parentPort?.postMessage(
        contest?.play(
          pairing.map((index) => inputs[index]),
          options,
        ),
      );
    });
  });

import { parseJson, type SourceInput } from "@vm/asm";
import { EncodeError, formatPath, type PathStep } from "@vm/binary";
import { InputError } from "../errors.js";
import { isContainer, READINGS } from "./tagged.js";

/** A stored model. {@link readModelFile} returns one. */
export interface ModelFile {
  /** The id of its system. */
  system: string;
  /** The version of the model's shape. */
  version: number;
  /** What the system's `encode` takes. */
  model: unknown;
}

/** A container, and the way to it. */
interface Place {
  container: Record<PathStep, unknown>;
  step: PathStep;
  parent?: Place;
}

/** Reads what `writeModelFile` wrote, however an editor has saved it since. */
export function readModelFile(input: SourceInput): ModelFile {
  const root = parseJson(input);
  const { system, version, model } = (root ?? {}) as Record<string, unknown>;
  if (typeof system !== "string" || !isContainer(model)) {
    throw new InputError('expected a model with the keys "system", "version" and "model"');
  }
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw new InputError('expected a "version" that is a whole number from 1');
  }
  revive(model);
  return { system, version, model };
}

/** Replaces each tagged value in place. It loops, since a model may be deeper than the stack. */
export function revive(model: object): void {
  const pending = [{ container: model, step: "" } as Place];
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    const { container } = parent;
    for (const step of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      const value = container[step];
      if (!isContainer(value)) continue;
      const place = { container: value, step, parent } as Place;
      const key = Array.isArray(value) ? undefined : Object.keys(value).at(0);
      if (key?.startsWith("$")) container[step] = readTagged(place, key);
      else pending.push(place);
    }
  }
}

function readTagged(place: Place, key: string): unknown {
  const reading = READINGS.get(key);
  if (!reading || Object.keys(place.container).length > 1) {
    return fail(place, `expected exactly one of the keys ${[...READINGS.keys()].join(", ")}`);
  }
  const text = place.container[key];
  const value = typeof text === "string" ? reading.read(text) : undefined;
  return value ?? fail(place, `"${key}" must be a string of ${reading.expected}`);
}

function fail(place: Place, reason: string): never {
  const steps: PathStep[] = [];
  for (let at = place; at.parent; at = at.parent) steps.push(at.step);
  throw new EncodeError(formatPath(steps.reverse()), reason);
}

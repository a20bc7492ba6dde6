import { suggest } from "@vm/asm";
import type { Value } from "@vm/flipdots-protocol";
import { ManagerError } from "./errors.js";

/** What a manager can be told as data, such as a line of JSON. */
export type Order =
  | { type: "install"; path: string; command?: string[] }
  | { type: "remove" | "start" | "stop"; id: string }
  | { type: "set"; id: string; name: string; value: Value }
  | { type: "list" | "show" };

const FIELDS: Record<Order["type"], string[]> = {
  install: ["path", "command"],
  remove: ["id"],
  start: ["id"],
  stop: ["id"],
  set: ["id", "name", "value"],
  list: [],
  show: [],
};
/** The other fields are checked where they are used. */
const TEXTS = ["path", "id", "name"];

/** Refuses an order of an unknown type, or with a field that is unknown or missing. */
export function checkOrder({ type, ...given }: Order): void {
  if (!Object.hasOwn(FIELDS, type)) refuse("there is no order", type, Object.keys(FIELDS));
  const fields = FIELDS[type];
  const unknown = Object.keys(given).find((name) => !fields.includes(name));
  if (unknown !== undefined) refuse(`${type} has no field`, unknown, fields);
  const values: Record<string, unknown> = given;
  const wrong = fields.find((name) => TEXTS.includes(name) && typeof values[name] !== "string");
  if (wrong !== undefined) throw new ManagerError(`${type} needs a text as its "${wrong}"`);
}

function refuse(reason: string, name: string, known: string[]): never {
  const guess = suggest(name, known);
  const hint = guess ? `did you mean "${guess}"?` : `expected ${known.join(", ") || "none"}`;
  throw new ManagerError(`${reason} ${JSON.stringify(name)}; ${hint}`);
}

// How the files of a run may change. Each function gives a new list, in which no two files that are
// shown share a name, no more programs run than the machine takes, and an option has one file at most.
import type { NamedBytes, System } from "@vm/catalog";
import { createSheet, isProgram, stemOf, type Role, type Sheet } from "./sheets.js";

const isKept = ({ role }: Sheet): boolean => role !== "removed";

export function freeName(sheets: Sheet[], name: string): string {
  const taken = new Set(sheets.filter(isKept).map((sheet) => sheet.name.toLowerCase()));
  const stem = stemOf(name);
  let free = name;
  for (let count = 2; taken.has(free.toLowerCase()); count++)
    free = `${stem}-${count}${name.slice(stem.length)}`;
  return free;
}

export function change(sheets: Sheet[], id: string, parts: Partial<Sheet>): Sheet[] {
  return sheets.map((sheet) => (sheet.id === id ? { ...sheet, ...parts } : sheet));
}

/** Gives a file a role. Any that has to make way for it is left out of the run, or removed. */
export function cast(system: System, sheets: Sheet[], id: string, role: Role): Sheet[] {
  const rivals = sheets.filter((sheet) => sheet.role === role && sheet.id !== id);
  const room = role === "program" ? (system.maxInputs ?? 1) : role.startsWith("--") ? 1 : Infinity;
  const ousted = rivals.slice(0, Math.max(0, rivals.length + 1 - room));
  const aside: Partial<Sheet> =
    role === "program" ? { role: "spare" } : { role: "removed", lastRole: role };
  const rest = sheets.map((sheet) => (ousted.includes(sheet) ? { ...sheet, ...aside } : sheet));
  return change(rest, id, { role });
}

export function remove(system: System, sheets: Sheet[], { id, role }: Sheet): Sheet[] {
  const rest = change(sheets, id, { role: "removed", lastRole: role });
  const next = rest.some((sheet) => sheet.role === "program") ? undefined : rest.find(isProgram);
  return next ? cast(system, rest, next.id, "program") : rest;
}

export function putBack(system: System, sheets: Sheet[], sheet: Sheet): Sheet[] {
  const placed = cast(system, sheets, sheet.id, sheet.lastRole ?? "spare");
  const others = placed.filter(({ id }) => id !== sheet.id);
  return change(placed, sheet.id, { name: freeName(others, sheet.name) });
}

/** New players join a game. Any other new programs run in place of the earlier ones. */
export function add(system: System, sheets: Sheet[], files: [NamedBytes, Role][]): Sheet[] {
  const isGame = system.capabilities.includes("tournament");
  const displaces = !isGame && files.some(([, role]) => role === "program");
  let all = sheets.map((sheet): Sheet => {
    // A program knows its data by name, so a new file has to take the place of its namesake.
    const isOutdated = files.some(([{ name }, role]) => role === "data" && name === sheet.name);
    if (sheet.role === "data" && isOutdated) return { ...sheet, role: "removed", lastRole: "data" };
    return displaces && sheet.role === "program" ? { ...sheet, role: "spare" } : sheet;
  });
  let programs = 0;
  for (const [file, role] of files) {
    const sheet = createSheet(file, "removed");
    const isExtra = role === "program" && ++programs > (system.maxInputs ?? 1);
    all = putBack(system, [...all, sheet], { ...sheet, lastRole: isExtra ? "spare" : role });
  }
  return all;
}

/** Why a file cannot have a name, if it cannot. */
export function objectTo(sheets: Sheet[], { id }: Sheet, name: string): string | undefined {
  if (!name.trim()) return "A file needs a name.";
  const others = sheets.filter((sheet) => sheet.id !== id);
  return freeName(others, name) === name ? undefined : `There is a file named ${name} already.`;
}

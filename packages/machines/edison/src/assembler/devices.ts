import { DEVICES, isBuiltIn, MODULE_TYPES, registersOf } from "../registers.js";
import type { Device, ModuleType } from "../registers.js";
import type { Statement, Word } from "./statement.js";

const LAST_MODULE = 11;
/** EdWare's names, where they differ. */
export const OLDER_NAMES: Partial<Record<ModuleType, Record<string, string>>> = {
  beeper: { tune: "tunecode" },
  _devices: { action: "random" },
};

/** The modules that a listing has named. */
export class DeviceTable {
  readonly #devices: Device[] = DEVICES.filter(({ type }) => isBuiltIn(type));
  readonly #spellings = new Map<string, string>();

  /** Reads `DEVICE`. */
  declare(statement: Statement): void {
    const [typeWord, moduleWord] = statement.expect("TYPE MODULE [NAME]");
    const types = (Object.keys(MODULE_TYPES) as ModuleType[]).filter((type) => !isBuiltIn(type));
    const type =
      types.find((known) => known === typeWord.text) ??
      statement.unknown(typeWord, "device type", typeWord.text, types);
    const module = statement.integer(moduleWord, 0, LAST_MODULE, "the module");
    const nameWord = statement.operands.at(2);
    const name = nameWord?.text.toLowerCase() ?? module.toString(16);
    if (this.#devices.some((device) => device.module === module)) {
      statement.fail(moduleWord, `module ${module} has a device already`);
    }
    if (nameWord && this.#devices.some((device) => device.name === name)) {
      statement.fail(nameWord, `the name "${nameWord.text}" is taken`);
    }
    this.#devices.push({ type, module, name });
    if (nameWord) this.#spellings.set(name, nameWord.text);
  }

  /** A device's name as `DEVICE` gave it. Its uses may be in any case. */
  spellingOf(name: string): string | undefined {
    return this.#spellings.get(name.toLowerCase());
  }

  /** The address that `%hh` or `%module:register` stands for. */
  address(statement: Statement, word: Word): number {
    const text = word.text.replace(/^%/, "").toLowerCase();
    if (/^[\da-f]:?[\da-f]$/.test(text)) return parseInt(text.replace(":", ""), 16);
    if (text === "acc") return this.address(statement, { ...word, text: "_cpu:acc" });
    const parts = text.split(":");
    if (parts.length !== 2) {
      statement.fail(word, `expected a register such as %b1 or %_cpu:acc, found "${word.text}"`);
    }
    const [owner, register] = parts;
    const names = this.#devices.map(({ name }) => name);
    const { type, module } =
      this.#devices.find(({ name }) => name === owner) ??
      this.#devices.find((device) => device.module.toString(16) === owner) ??
      statement.unknown(word, "device", owner, names);
    if (/^[\da-f]$/.test(register)) return (module << 4) | parseInt(register, 16);
    const registers = new Map(Object.entries(registersOf(type)));
    const [offset] =
      registers.get(OLDER_NAMES[type]?.[register] ?? register) ??
      statement.unknown(word, "register", register, registers.keys());
    return (module << 4) | offset;
  }
}

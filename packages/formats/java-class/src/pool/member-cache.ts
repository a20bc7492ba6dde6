import type { LinkIndex } from "./link-index.js";
import { createSlots, type TextIndex } from "./text-index.js";
import { lengthOf, unitAt } from "./units.js";

/**
 * Finds most fields and methods in one step, where finding their three texts and three entries takes
 * six. Each slot has the last member that fell on it, so a miss only costs the longer way.
 */
export class MemberCache {
  readonly #slots: number[];

  constructor(
    private readonly texts: TextIndex,
    private readonly links: LinkIndex,
    private readonly tags: readonly number[],
  ) {
    this.#slots = createSlots(tags.length);
  }

  /** Notes a member that `links` has. */
  add(index: number): void {
    const { texts, links } = this;
    const nameAndType = links.secondAt(index);
    const owner = texts.textAt(links.secondAt(links.firstAt(index)));
    const name = texts.textAt(links.firstAt(nameAndType));
    this.#slots[this.#slotOf(owner, name, texts.textAt(links.secondAt(nameAndType)))] = index;
  }

  /** The index of a member, or 0 if it is not here. */
  find(tag: number, owner: string, name: string, descriptor: string): number {
    const { texts, links } = this;
    const index = this.#slots[this.#slotOf(owner, name, descriptor)];
    if (this.tags[index] !== tag) return 0;
    const nameAndType = links.secondAt(index);
    const isFound =
      texts.textAt(links.firstAt(nameAndType)) === name &&
      texts.textAt(links.secondAt(nameAndType)) === descriptor &&
      texts.textAt(links.secondAt(links.firstAt(index))) === owner;
    return isFound ? index : 0;
  }

  #slotOf(owner: string, name: string, descriptor: string): number {
    if (typeof owner !== "string" || typeof name !== "string" || typeof descriptor !== "string")
      return 0;
    const length = lengthOf(name);
    const last = length === 0 ? 0 : unitAt(name, length - 1);
    const key = (lengthOf(owner) << 22) ^ (lengthOf(descriptor) << 14) ^ (length << 8) ^ last;
    return (Math.imul(key, 0x9e3779b1) >>> 15) & (this.#slots.length - 1);
  }
}

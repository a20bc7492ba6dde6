import type { SourceMap } from "@vm/asm";
import type { CodeLocation } from "@vm/machine";

/** A champion's source map, and the address at which the champion is loaded. */
export interface PlacedSource {
  origin: number;
  sourceMap: SourceMap | undefined;
}

const NO_LABEL = "main";

/** The players' source maps, at the arena's addresses. */
export class Sources {
  /** Every player's labels and columns, and player 1's lines, since each has lines of its own. */
  readonly sourceMap: SourceMap;
  readonly #players: readonly PlacedSource[];

  constructor(players: readonly PlacedSource[]) {
    this.#players = players;
    this.sourceMap = {
      file: players.length === 1 ? players[0].sourceMap?.file : undefined,
      labels: new Map(players.flatMap((_, at) => this.#labelsOf(at))),
      lines: new Map(relocate(players[0], "lines")),
      columns: new Map(players.flatMap((player) => relocate(player, "columns"))),
    };
  }

  /** The lines of every player whose source has this name: a champion may play against itself. */
  linesOf(file: string): Map<number, number> {
    const players = this.#players.filter(({ sourceMap }) => sourceMap?.file === file);
    return new Map(players.flatMap((player) => relocate(player, "lines")));
  }

  /** The line that was loaded at an address, and its file if there are several players. */
  placeOf(address: number): Pick<CodeLocation, "file" | "line"> {
    const { origin, sourceMap } = this.#players[this.#playerAt(address)];
    const line = sourceMap?.lines.get(address - origin);
    const file = this.#players.length > 1 && line !== undefined ? sourceMap?.file : undefined;
    return file === undefined ? { line } : { file, line };
  }

  /** The nearest label before an address, of the player in whose share of the memory it lies. */
  nameOf(address: number): string {
    const before = this.#labelsOf(this.#playerAt(address)).filter(([, at]) => at <= address);
    return before.sort(([, a], [, b]) => b - a).at(0)?.[0] ?? NO_LABEL;
  }

  #playerAt(address: number): number {
    return this.#players.findLastIndex(({ origin }) => origin <= address);
  }

  /** With several players, a label is named as in `2.loop`. */
  #labelsOf(index: number): [name: string, address: number][] {
    const { origin, sourceMap } = this.#players[index];
    const prefix = this.#players.length > 1 ? `${index + 1}.` : "";
    return Array.from(sourceMap?.labels ?? [], ([name, at]) => [prefix + name, origin + at]);
  }
}

function relocate(
  { origin, sourceMap }: PlacedSource,
  part: "lines" | "columns",
): [address: number, value: number][] {
  return Array.from(sourceMap?.[part] ?? [], ([offset, value]) => [origin + offset, value]);
}

const LONGEST_WORD = 64;
/** What looking at a candidate counts for, beside the pairs of characters that are compared. */
const CANDIDATE_WORK = 12;

/** The candidate that a word is most likely a mistyping of, if one is close enough. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  return new Suggester(Infinity).suggest(word, candidates);
}

/**
 * Makes suggestions until it has done so much work in all, and then makes no more. Each unknown
 * word is compared with each known one, which for a large text would take minutes.
 */
export class Suggester {
  #workLeft: number;
  /** The last three rows of the table of distances, kept from one comparison to the next. */
  readonly #rows: number[][] = [[], [], []];

  constructor(work: number) {
    this.#workLeft = work;
  }

  suggest(word: string, candidates: Iterable<string>): string | undefined {
    if (word.length > LONGEST_WORD || this.#workLeft <= 0) return undefined;
    const lowerCase = word.toLowerCase();
    const limit = Math.max(1, Math.floor(word.length / 3));
    let best: string | undefined;
    let bestScore = 2 * limit + 2;
    for (const candidate of candidates) {
      this.#workLeft -= CANDIDATE_WORK;
      // The first letter is seldom the wrong one, so it breaks a tie.
      const penalty = Number(candidate[0] !== word[0]);
      const most = (bestScore - penalty - 1) >> 1;
      if (Math.abs(candidate.length - word.length) > most) continue;
      const distance = this.#distance(lowerCase, candidate.toLowerCase(), most);
      if (distance > most) continue;
      best = candidate;
      bestScore = 2 * distance + penalty;
    }
    return best;
  }

  /**
   * Insertions, deletions, replacements and swaps of neighbours each count as one. A distance past
   * `most` is given as some number past it.
   */
  #distance(from: string, to: string, most: number): number {
    let start = 0;
    while (start < from.length && from.charCodeAt(start) === to.charCodeAt(start)) start++;
    const width = to.length - start;
    let [older, previous, current] = this.#rows;
    for (let column = 0; column <= width; column++) previous[column] = column;
    this.#workLeft -= start;
    for (let row = start; row < from.length; row++) {
      this.#workLeft -= width;
      let least = (current[0] = previous[0] + 1);
      for (let column = 1, at = start; column <= width; column++, at++) {
        const replace = previous[column - 1] + Number(from[row] !== to[at]);
        const canSwap =
          row > start && column > 1 && from[row] === to[at - 1] && from[row - 1] === to[at];
        const swap = canSwap ? older[column - 2] + 1 : replace;
        current[column] = Math.min(previous[column] + 1, current[column - 1] + 1, replace, swap);
        least = Math.min(least, current[column]);
      }
      if (least > most) return least;
      [older, previous, current] = [previous, current, older];
    }
    return previous[width];
  }
}

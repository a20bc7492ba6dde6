const LONGEST_WORD = 64;

/** The candidate that a word is most likely a mistyping of, if one is close enough. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  const limit = Math.max(1, Math.floor(word.length / 3));
  let bestScore = Infinity;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    // The first letter is seldom the wrong one, so it breaks a tie.
    const score = 2 * distance + Number(candidate[0] !== word[0]);
    if (distance > limit || score >= bestScore) continue;
    best = candidate;
    bestScore = score;
  }
  return best;
}

/** Insertions, deletions, replacements and swaps of neighbours each count as one. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replace = previous[column - 1] + Number(from[row - 1] !== to[column - 1]);
      const canSwap =
        row > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swap = canSwap ? older[column - 2] + 1 : Infinity;
      current.push(Math.min(previous[column] + 1, current[column - 1] + 1, replace, swap));
    }
    [older, previous] = [previous, current];
  }
  return previous[to.length];
}

/** A time, a size or a ratio, as it was in each round of a benchmark. */
export class Measurement {
  constructor(readonly rounds: number[]) {}

  get median(): number {
    return this.#quantile(1 / 2);
  }

  /** Half the distance between the quartiles: about half of the rounds are this near the median. */
  get spread(): number {
    return (this.#quantile(3 / 4) - this.#quantile(1 / 4)) / 2;
  }

  /** The ratio to another, round by round, so that a change in load between rounds cancels out. */
  over(other: Measurement): Measurement {
    return combine([this, other], ([mine, theirs]) => mine / theirs);
  }

  map(change: (value: number) => number): Measurement {
    return new Measurement(this.rounds.map(change));
  }

  #quantile(share: number): number {
    const sorted = this.rounds.toSorted((a, b) => a - b);
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (above - below) * (place % 1);
  }
}

export function sum(parts: Measurement[]): Measurement {
  return combine(parts, (values) => values.reduce((total, value) => total + value));
}

export function geometricMean(parts: Measurement[]): Measurement {
  return sum(parts.map((part) => part.map(Math.log))).map((total) =>
    Math.exp(total / parts.length),
  );
}

function combine(parts: Measurement[], merge: (values: number[]) => number): Measurement {
  const [{ rounds }] = parts;
  if (parts.some((part) => part.rounds.length !== rounds.length)) {
    throw new RangeError("the measurements do not have the same number of rounds");
  }
  return new Measurement(rounds.map((_, round) => merge(parts.map((part) => part.rounds[round]))));
}

// The built-ins for lists of floats. These hold logarithms, as belief propagation uses them. Each
// is given arrays of its own, and may return one of them.

const SMALLEST_NORMAL = 2 ** -1022;

/** A function of two lists stops at the end of the shorter. */
function cutTo(list: number[], other: number[]): number[] {
  return list.length > other.length ? list.slice(0, other.length) : list;
}

export function normalize(list: number[]): number[] {
  let most = list.length > 0 ? list[0] : 0;
  for (let at = 1; at < list.length; at++) if (list[at] > most) most = list[at];
  let sum = 0;
  for (let at = 0; at < list.length; at++) sum += Math.exp(list[at] - most);
  const total = Math.log(sum);
  for (let at = 0; at < list.length; at++) list[at] = list[at] - most - total;
  return list;
}

export function damp(left: number[], right: number[], share: number): number[] {
  const list = cutTo(left, right);
  for (let at = 0; at < list.length; at++)
    list[at] = Math.log(share * Math.exp(right[at]) + (1 - share) * Math.exp(list[at]));
  return list;
}

export function divide(left: number[], right: number[]): number[] {
  const list = cutTo(left, right);
  for (let at = 0; at < list.length; at++) list[at] -= right[at];
  return list;
}

export function add(left: number[], right: number[]): number[] {
  const list = cutTo(left, right);
  for (let at = 0; at < list.length; at++) list[at] += right[at];
  return list;
}

export function residual(left: number[], right: number[]): number {
  const length = Math.min(left.length, right.length);
  let sum = 0;
  for (let at = 0; at < length; at++) sum += Math.abs(Math.exp(left[at]) - Math.exp(right[at]));
  return sum / length;
}

/** The matrix has a row for each item of the list, and what it lacks counts as 0. */
export function convolve(matrix: number[], list: number[]): number[] {
  const { length } = list;
  const result = list.slice();
  for (let x = 0; x < length; x++) {
    let sum = 0;
    for (let y = 0, at = x; y < length; y++, at += length)
      sum += Math.exp(at < matrix.length ? matrix[at] + list[y] : list[y]);
    result[x] = Math.log(sum === 0 ? SMALLEST_NORMAL : sum);
  }
  return result;
}

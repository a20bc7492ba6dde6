// What each program computes, written directly. It checks the brick's result, and shows the limit.

const { fround } = Math;

export function arrays(): string {
  const [count, capacity] = [300, 200];
  let [seed, check] = [1, 0];
  for (let round = 0; round < 200; round++) {
    const list = new Int16Array(count);
    const histogram = new Uint8Array(16);
    const best = new Int32Array(capacity);
    for (let filled = 0; filled < count; filled++) {
      seed = (seed * 75 + 74) % 65537;
      const item = seed % 1000;
      let at = filled;
      for (; at > 0 && list[at - 1] > item; at--) list[at] = list[at - 1];
      list[at] = item;
      histogram[item % 16]++;
    }
    for (let at = 0; at < count; at += 5) {
      const weight = (list[at] % 23) + 1;
      for (let room = capacity - 1; room >= weight; room--) {
        best[room] = Math.max(best[room], best[room - weight] + list[at]);
      }
    }
    check += best[capacity - 1] + list[count / 2] + histogram[3];
  }
  return String(check);
}

export function floats(): string {
  const square = (value: number): number => fround(value * value);
  let check = 0;
  for (let row = 0; row < 64; row++) {
    for (let column = 0; column < 100; column++) {
      const [re, im] = [column / 32 - 2.25, row / 32 - 1];
      let [x, y] = [re, im];
      for (let depth = 0; depth < 100 && fround(square(x) + square(y)) <= 4; depth++) {
        const next = fround(fround(square(x) - square(y)) + re);
        y = fround(fround(2 * x * y) + im);
        x = next;
        check++;
      }
    }
  }
  let [x, y, dx, dy] = [1, 0.25, 0.125, 1.125];
  for (let step = 0; step < 60_000; step++) {
    const distance = fround(Math.sqrt(fround(square(x) + square(y))));
    const pull = fround(1 / 64 / fround(square(distance) * distance));
    dx = fround(dx - fround(x * pull));
    dy = fround(dy - fround(y * pull));
    x = fround(x + dx / 64);
    y = fround(y + dy / 64);
    if (x > 0.5) check++;
  }
  return String(check);
}

export function strings(): string {
  let [check, previous] = [0, ""];
  for (let number = 0; number < 40_000; number++) {
    const line = `sensor ${number % 4} reads ${number * 7};`;
    const word = line.slice(15, -1);
    check += Number(word) % 10;
    if (word.slice(0, 2) === previous) check++;
    previous = word.slice(0, 2);
    for (let at = 0; at < line.length; at++) check = (check * 31 + line.charCodeAt(at)) % 1_000_003;
  }
  return String(check);
}

export function calls(): string {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let total = 0;
  for (let a = 1; a <= 600; a++) {
    for (let b = 1; b <= 600; b++) total += Math.min(50, Math.max(2, divisor(a, b)));
  }
  return String(total);
}

export function tasks(): string {
  let total = 0;
  for (let step = 1; step <= 3; step++) {
    for (let i = 0; i < 20_000; i++) for (let j = 0; j < 30; j++) total += (i + j * step) % 7;
  }
  return String(total);
}

/** Twenty sieves, then the longest Collatz chain. */
export function heavySieve(): string {
  const limit = 10_000;
  let count = 0;
  let sum = 0;
  for (let round = 0; round < 20; round++) {
    const marks = new Uint8Array(limit);
    count = sum = 0;
    for (let number = 2; number < limit; number++) {
      if (marks[number] !== 0) continue;
      count++;
      sum += number;
      for (let multiple = number * number; multiple < limit; multiple += number)
        marks[multiple] = 1;
    }
  }
  let [longest, from, total] = [0, 0, 0];
  for (let start = 1; start < limit; start++) {
    let steps = 0;
    for (let value = start; value !== 1; steps++)
      value = value % 2 === 0 ? value / 2 : 3 * value + 1;
    total += steps;
    if (steps > longest) [longest, from] = [steps, start];
  }
  return `primes=${count}\nsum=${sum}\nlongest=${longest}\nfrom=${from}\ntotal=${total}\n`;
}

import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

describeContract({
  library,
  source: `@main(rounds: int) {
.entry:
  one: int = const 1;
  two: int = const 2;
  first: int = const 0;
  cell: ptr<int> = alloc one;
.again:
  round: int = phi first .entry next .again;
  total: int = call @sum two;
  total: int = add total round;
  store cell total;
  seen: int = load cell;
  print round seen;
  next: int = add round one;
  more: bool = lt next rounds;
  br more .again .done;
.done:
  free cell;
}
@sum(n: int): int {
  one: int = const 1;
  isLast: bool = lt n one;
  br isLast .base .deeper;
.base:
  ret n;
.deeper:
  less: int = sub n one;
  rest: int = call @sum less;
  rest: int = add rest n;
  ret rest;
}`,
  symbol: "total",
  faulty: { source: "@main(n: int) {\n  z: int = const 0;\n  n: int = div n z;\n}", line: 3 },
  options: { args: [12] },
  depth: 4,
  variable: { name: "one", value: 3n },
  isCompiled: true,
});

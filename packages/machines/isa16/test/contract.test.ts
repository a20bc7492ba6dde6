import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

describeContract({
  library,
  source: `var total
var spare
      mov R1 $9
      mov R2 $1
more: ld R3 total
      add R3 R3 R1
      st R3 total
      sub R1 R1 R2
      cmp R1 R0
      jgt more
      hlt`,
  symbol: "total",
  faulty: { source: "mov R1 $1\ndiv R1 R2\nhlt", line: 2 },
  host: () => ({ access() {} }),
  memory: 9,
  variable: { name: "total", value: 500 },
});

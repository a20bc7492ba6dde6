import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

const HEADER = '.name "subject"\n.comment "counts, forks and shows"\n';

describeContract({
  library,
  source: `${HEADER}
        ld %1, r3
        fork %:show
count:  live %-1
        add r2, r3, r2
        st r2, 200
        and r4, %0, r4
        zjmp %:count
show:   live %0
        ld 188, r2
        aff r2
        ld %0, r4
        zjmp %:show`,
  symbol: "count",
  options: { verbose: 1 + 4 + 8, aff: true },
  faulty: { source: `${HEADER}live %1\nfork %0`, options: { maxProcesses: 1 }, line: 4 },
  steps: 120,
  threads: 2,
  memory: 220,
  variable: { name: "lastLive", value: 1 },
  isCompiled: true,
});

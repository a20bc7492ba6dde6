import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

describeContract({
  library,
  source: `
more:   SYSCALL SYS_GETMSG
        SYSCALL SYS_PUTMSG
        MOVC    1, r1
        MOVI    total, r2
        SYSCALL SYS_SYNCCALL
        ANDI    r1, 3, r17
        CALL    sum
        LDW     r2, r9, r3
        ADD     r3, r17, r3
        STW     r3, r2, r9
        JMP     more
sum:    ENTER   0
        JEQC    r1, 0, done
        SUBI    r1, 1, r17
        CALL    sum
        ADD     r1, r17, r1
done:   RETURN
        .data
total:  .word   5`,
  symbol: "total",
  faulty: { source: "MOVC 1, r1\nSDIV r1, r2, r3\nSYSCALL SYS_EXIT", line: 2 },
  options: { addressableDataSize: 4096, registerFileSize: 256 },
  host: () => ({
    getMessage: (index) => ({ tag: index, payload: Uint8Array.of(index, 7) }),
    putMessage: ({ tag }) => tag % 3 > 0,
    syncCall({ args: [address], read, write }) {
      const [count = 0] = read(address, 1) ?? [];
      write(address + 1, Uint8Array.of(count));
      return count + 1;
    },
  }),
  asks: ["putMessage"],
  depth: 4,
  memory: library.DATA_BASE_ADDRESS,
  variable: { name: "r3", value: -500 },
  isCompiled: true,
});

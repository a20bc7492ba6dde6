import { describe } from "vitest";
import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

const subject = {
  library,
  source: `COUNT = 0x4000
        .org 0
        .word print, tick
        .org 0x100
        MOV_RI R2, 1
again:  CALL_ABS echo
        LOAD64_ABS R3, [COUNT]
        ADD R3, R3, R2
        STORE64_ABS [COUNT], R3
        JMP_ABS again
echo:   LOAD8_ABS R1, [0xFE02]
        SETI 0
        SYSCALL
        SETI 1
        RET
print:  CALL_ABS put
        IRET
put:    STORE8_ABS [0xFE00], R1
        RET
tick:   LOAD8_BO R4, [R0+0xFE01]
        IRET`,
  symbol: "echo",
  faulty: { source: "MOV_RI R1, 1\nLOAD64_ABS R1, [0x401]", line: 2 },
  options: { timerPeriod: 23 },
  input: "some input",
  asks: ["read"],
  depth: 4,
  memory: 0x4000,
};

describeContract({ ...subject, isCompiled: true });

// This callback keeps the machine on the interpreter, so it has a round of its own.
describe("with a record of each step", () => {
  describeContract({ ...subject, host: () => ({ stepped() {} }), steps: 120 });
});

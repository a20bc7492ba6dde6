/** A client that leaves its result in R1 and exits. `direct.c` has the same algorithm by its name. */
export interface Workload {
  name: string;
  kind: "ALU" | "memory" | "calls";
  source: string;
  /** Where a C compiler leaves most of the calls out, the name of a version that makes them all. */
  everyCall?: string;
}

/** Turns R3 into the next number of its sequence. */
const XORSHIFT_ROUND = `
        SLLI    r3, 13, r4
        XOR     r3, r4, r3
        SRLI    r3, 17, r4
        XOR     r3, r4, r3
        SLLI    r3, 5, r4
        XOR     r3, r4, r3`;

const xorshift = `
        MOVI    100000000, r2
        MOVI    2463534242, r3
        CLR     r1
loop:   ${XORSHIFT_ROUND}
        MACI    r3, 2654435761, r1
        DEC     r2
        JNEC    r2, 0, loop
        SYSCALL SYS_EXIT`;

const crc32 = `
SIZE = 65536
        CLR     r1
entry:  MOV     r1, r2
        MOVC    8, r3
bit:    TESTB   r2, 0, r4
        SRLI    r2, 1, r2
        MULI    r4, 0xedb88320, r4
        XOR     r2, r4, r2
        DEC     r3
        JNEC    r3, 0, bit
        STWAX   r2, table, r1
        INC     r1
        JLTC    r1, 256, entry
        MOVI    SIZE, r2
        MOVI    bytes, r6
        CLR     r4
fill:   MULI    r4, 31, r5
        STB     r5, r6, r4
        INC     r4
        JLTU    r4, r2, fill
        MOVC    -1, r3
        MOVC    1000, r7
pass:   CLR     r4
next:   LDUB    r6, r4, r5
        XOR     r5, r3, r5
        ZEXTB   r5, r5
        LDWAX   table, r5, r5
        SRLI    r3, 8, r3
        XOR     r3, r5, r3
        INC     r4
        JLTU    r4, r2, next
        DEC     r7
        JNEC    r7, 0, pass
        NOT     r3, r1
        SYSCALL SYS_EXIT
        .bss
table:  .space  1024
bytes:  .space  SIZE`;

const sieve = `
SIZE = 200000
        MOVI    SIZE, r2
        MOVI    marks, r3
        MOVC    250, r7
        CLR     r1
pass:   MOVC    2, r4
test:   LDUB    r3, r4, r5
        JEQ     r5, r7, skip
        INC     r1
        ADD     r4, r4, r5
        JGEU    r5, r2, skip
mark:   STB     r7, r3, r5
        ADD     r5, r4, r5
        JLTU    r5, r2, mark
skip:   INC     r4
        JLTU    r4, r2, test
        DEC     r7
        JNEC    r7, 0, pass
        SYSCALL SYS_EXIT
        .bss
marks:  .space  SIZE`;

const fibonacci = `
        MOVC    40, r17
        CALL    fib
        MOV     r17, r1
        SYSCALL SYS_EXIT
fib:    ENTER   0
        JLTUC   r1, 2, done
        SUBI    r1, 1, r17
        CALL    fib
        MOV     r17, r2
        SUBI    r1, 2, r17
        CALL    fib
        ADD     r2, r17, r1
done:   RETURN`;

const takeuchi = `
        MOVC    30, r17
        MOVC    20, r18
        MOVC    10, r19
        CALL    tak
        MOV     r17, r1
        SYSCALL SYS_EXIT
tak:    ENTER   0
        JLT     r2, r1, deeper
        MOV     r3, r1
        RETURN
deeper: SUBI    r1, 1, r17
        MOV     r2, r18
        MOV     r3, r19
        CALL    tak
        MOV     r17, r4
        SUBI    r2, 1, r17
        MOV     r3, r18
        MOV     r1, r19
        CALL    tak
        MOV     r17, r5
        SUBI    r3, 1, r17
        MOV     r1, r18
        MOV     r2, r19
        CALL    tak
        MOV     r17, r19
        MOV     r4, r17
        MOV     r5, r18
        CALL    tak
        MOV     r17, r1
        RETURN`;

/** It takes a hash of the moves so far, the height and three pegs, and returns the new hash. */
const hanoi = `
        CLR     r17
        MOVC    26, r18
        MOVC    1, r19
        MOVC    2, r20
        MOVC    3, r21
        CALL    move
        MOV     r17, r1
        SYSCALL SYS_EXIT
move:   ENTER   0
        JLTUC   r2, 1, done
        MOV     r1, r17
        SUBI    r2, 1, r18
        MOV     r3, r19
        MOV     r5, r20
        MOV     r4, r21
        CALL    move
        SLLI    r17, 1, r6
        ADD2    r6, r17
        ADD2    r4, r17
        SUBI    r2, 1, r18
        MOV     r5, r19
        MOV     r4, r20
        MOV     r3, r21
        CALL    move
        MOV     r17, r1
done:   RETURN`;

/** It adds up the first item of every permutation of the first r1 items at r2. */
const permutations = `
        MOVI    items, r18
        CLR     r17
fill:   STB     r17, r18, r17
        INC     r17
        JLTUC   r17, 11, fill
        CALL    permute
        MOV     r17, r1
        SYSCALL SYS_EXIT
permute: ENTER  0
        SUBI    r1, 1, r3
        JNEC    r3, 0, several
        LDUB    r2, r3, r1
        RETURN
several: CLR    r4
        CLR     r5
next:   LDUB    r2, r4, r6
        LDUB    r2, r3, r7
        STB     r7, r2, r4
        STB     r6, r2, r3
        MOV     r3, r17
        MOV     r2, r18
        CALL    permute
        ADD2    r17, r5
        STB     r6, r2, r4
        STB     r7, r2, r3
        INC     r4
        JLTU    r4, r1, next
        MOV     r5, r1
        RETURN
        .bss
items:  .space  16`;

export const WORKLOADS: Workload[] = [
  { name: "xorshift", kind: "ALU", source: xorshift },
  { name: "crc32", kind: "memory", source: crc32 },
  { name: "sieve", kind: "memory", source: sieve },
  { name: "fibonacci", kind: "calls", source: fibonacci, everyCall: "fibonacci-calls" },
  { name: "takeuchi", kind: "calls", source: takeuchi },
  { name: "hanoi", kind: "calls", source: hanoi, everyCall: "hanoi-calls" },
  { name: "permutations", kind: "calls", source: permutations },
];

export const TEN_INSTRUCTIONS = `
        MOVC    6, r2
        MOVC    7, r3
        MUL     r2, r3, r4
        STFP    r4, -4
        LDFP    -4, r5
        SLLI    r5, 1, r6
        SUB     r6, r5, r1
        INC     r1
        DEC     r1
        SYSCALL SYS_EXIT`;

/** 60,000 steps. It ends just after a lone machine is compiled, which is the worst case. */
export const SHORT_LOOP = `
        MOVI    20000, r2
loop:   ADD     r1, r2, r1
        DEC     r2
        JNEC    r2, 0, loop
        SYSCALL SYS_EXIT`;

/** Neither `rare` nor `cold` is ever reached, since xorshift never gives 0. */
export const GUARDED_LOOP = `
        MOVI    100000000, r2
        MOVI    2463534242, r3
loop:   ${XORSHIFT_ROUND}
        JNEC    r3, 0, next
rare:   INC     r3
next:   DEC     r2
        JNEC    r2, 0, loop
        SYSCALL SYS_EXIT
cold:   RETURNL`;

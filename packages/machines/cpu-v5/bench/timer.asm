; Follows each workload: a handler that counts the ticks in memory, and leaves Z as it was.
TICKS = 0x3000
tick:   LOAD64_ABS R15, [TICKS]
        MOV_RI R14, 1
        JZ_ABS was_zero
        ADD R15, R15, R14
        STORE64_ABS [TICKS], R15
        IRET
was_zero:
        ADD R15, R15, R14
        STORE64_ABS [TICKS], R15
        CMP R15, R15
        IRET

        .org 2
        .word tick

; Mixes 100 million odd numbers into R0. None is zero, so no run reaches `never`, or `cold`.
        MOV_RI R1, -1
        MOV_RI R2, 2
        MOV_RI R3, 199999999
again:  ADD R1, R1, R2
        JZ_ABS never
mix:    XOR R0, R0, R1
        ADD R0, R0, R1
        CMP R1, R3
        JZ_ABS done
        JMP_ABS again
never:  MOV_RI R0, 0
        JMP_ABS mix
done:   HALT
cold:   RET

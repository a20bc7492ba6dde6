; Sums 50 million outputs of xorshift64, which is never zero. No run reaches `never` or `cold`.
        MOV_RI R1, 1
        MOV_RI R2, 50000000
        MOV_RI R3, 1
        MOV_RI R4, 13
        MOV_RI R5, 7
        MOV_RI R6, 17
again:  SHL R7, R1, R4
        XOR R1, R1, R7
        SHR R7, R1, R5
        XOR R1, R1, R7
        SHL R7, R1, R6
        XOR R1, R1, R7
        JZ_ABS never
add:    ADD R0, R0, R1
        SUB R2, R2, R3
        JZ_ABS done
        JMP_ABS again
never:  MOV_RI R1, 1
        JMP_ABS add
done:   HALT
cold:   RET

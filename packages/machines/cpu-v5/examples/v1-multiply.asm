; Multiplies 6 by 7 by adding, and leaves 42 in R0 and at 0x0200.
;   vm run --cpu 1 v1-multiply.asm --report /dev/stdout

        MOV_RI R1, 6
        MOV_RI R2, 7
        MOV_RI R3, 1
again:  ADD R0, R0, R1
        SUB R2, R2, R3
        JZ_ABS done
        JMP_REL again
done:   STORE8_ABS [0x0200], R0
        HALT

; Adds the numbers from 1 to 10 by recursion, and leaves 55 in R0.
;   vm run --cpu 2 v2-recursion.asm --report /dev/stdout

        MOV_RI R2, 1
        MOV_RI R1, 10
        CALL_ABS sum
        HALT

; R0 = 1 + 2 + ... + R1. R2 holds 1 and R3 holds 0.
sum:    CMP R1, R3
        JZ_ABS done
        PUSH8 R1
        MOV_RI R4, 7            ; a call needs the stack aligned, so the byte takes eight
        MOV_RR R5, SP
        SUB R5, R5, R4
        MOV_RR SP, R5
        SUB R1, R1, R2
        CALL_ABS sum
        MOV_RR R5, SP
        ADD R5, R5, R4
        MOV_RR SP, R5
        POP8 R1
        ADD R0, R0, R1
done:   RET

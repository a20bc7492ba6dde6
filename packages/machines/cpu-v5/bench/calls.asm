; The 36th Fibonacci number, by recursion. R13 points to a stack of saved values.
        MOV_RI R2, 1
        MOV_RI R3, 16
        MOV_RI R13, 0x8000
        MOV_RI R1, 36
        CALL_ABS fib
        HALT

fib:    SHR R4, R1, R2
        JZ_ABS small
        SUB R13, R13, R3
        SUB R1, R1, R2
        STORE64_BO [R13], R1
        CALL_ABS fib
        STORE64_BO [R13+8], R0
        LOAD64_BO R1, [R13]
        SUB R1, R1, R2
        CALL_ABS fib
        LOAD64_BO R4, [R13+8]
        ADD R0, R0, R4
        ADD R13, R13, R3
        RET
small:  MOV_RR R0, R1
        RET

; Counts the primes below 32768 with a sieve of bytes, 600 times over.
SIEVE = 0x4000
        MOV_RI R1, 1
        MOV_RI R2, 32768
        MOV_RI R3, 600
round:  MOV_RI R4, 0
fill:   STORE8_BO [R4+SIEVE], R1
        ADD R4, R4, R1
        CMP R4, R2
        JZ_ABS filled
        JMP_ABS fill
filled: MOV_RI R4, 2
test:   LOAD8_BO R5, [R4+SIEVE]
        CMP R5, R8
        JZ_ABS next
        ADD R0, R0, R1
        MOV_RR R6, R4
strike: STORE8_BO [R6+SIEVE], R8
        ADD R6, R6, R4
        AND R7, R6, R2
        JZ_ABS strike
next:   ADD R4, R4, R1
        CMP R4, R2
        JZ_ABS sieved
        JMP_ABS test
sieved: SUB R3, R3, R1
        JZ_ABS done
        JMP_ABS round
done:   HALT

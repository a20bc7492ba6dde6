; Sorts 1000 numbers by insertion, 200 times over, and sums the medians. The numbers are the top
; halves of xorshift64's outputs. The word below the first stays zero, and stops each search.
WORDS = 0x4000
        MOV_RI R1, 1
        MOV_RI R2, 4
        MOV_RI R3, 200
        MOV_RI R4, 1
        MOV_RI R5, 63
round:  MOV_RI R6, 0
draw:   MOV_RI R8, 13
        SHL R7, R4, R8
        XOR R4, R4, R7
        MOV_RI R8, 7
        SHR R7, R4, R8
        XOR R4, R4, R7
        MOV_RI R8, 17
        SHL R7, R4, R8
        XOR R4, R4, R7
        MOV_RI R8, 32
        SHR R9, R4, R8
        MOV_RR R10, R6
search: LOAD32_BO R8, [R10+WORDS]
        SUB R7, R9, R8
        SHR R7, R7, R5
        JZ_ABS place
        STORE32_BO [R10+WORDS+4], R8
        SUB R10, R10, R2
        JMP_ABS search
place:  STORE32_BO [R10+WORDS+4], R9
        ADD R6, R6, R2
        MOV_RI R8, 4000
        CMP R6, R8
        JZ_ABS sorted
        JMP_ABS draw
sorted: LOAD32_ABS R8, [WORDS+2000]
        ADD R0, R0, R8
        SUB R3, R3, R1
        JZ_ABS done
        JMP_ABS round
done:   HALT

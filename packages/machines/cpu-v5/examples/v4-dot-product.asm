; Prints the dot product of two vectors of doubles, as the bits of 12.5.
;   vm run --cpu 4 v4-dot-product.asm

CONSOLE_OUT = 0xFE00

        MOV_RI R1, left
        MOV_RI R2, right
        MOV_RI R3, 8
term:   LOAD64_BO R4, [R1+0]
        LOAD64_BO R5, [R1+right-left]
        FMUL R4, R4, R5
        FADD R0, R0, R4
        ADD R1, R1, R3
        CMP R1, R2
        JZ_ABS print
        JMP_ABS term

print:  MOV_RI R1, 64           ; the bits that are left to print
        MOV_RI R2, 4
        MOV_RI R3, 15
digit:  SUB R1, R1, R2
        SHR R4, R0, R1
        AND R4, R4, R3
        LOAD8_BO R4, [R4+digits]
        STORE8_ABS [CONSOLE_OUT], R4
        OR R1, R1, R1
        JZ_ABS done
        JMP_ABS digit
done:   MOV_RI R4, '\n'
        STORE8_ABS [CONSOLE_OUT], R4
        HALT

left:   .double 1.5, -2, 0.25
right:  .double 9, 1, 4
digits: .ascii "0123456789ABCDEF"

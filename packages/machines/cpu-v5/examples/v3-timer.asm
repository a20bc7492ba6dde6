; Waits while the timer's handler prints a dot at each of five ticks.
;   vm run --cpu 3 v3-timer.asm

CONSOLE_OUT = 0xFE00

        .org 2
        .word tick

        .org 0x0100
        MOV_RI R1, 5
        MOV_RI R2, 1
        MOV_RI R3, '.'
wait:   JMP_ABS wait

tick:   STORE8_ABS [CONSOLE_OUT], R3
        SUB R1, R1, R2
        JZ_ABS done
        IRET
done:   MOV_RI R3, '\n'
        STORE8_ABS [CONSOLE_OUT], R3
        HALT

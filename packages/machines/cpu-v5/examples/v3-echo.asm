; Copies its input to its output, through two system calls.
;   echo hello | vm run --cpu 3 --timer-period 0 v3-echo.asm
;
; The timer is off because there is only one EPC: an interrupt during a system call would lose
; the way back from it.

CONSOLE_OUT    = 0xFE00
CONSOLE_STATUS = 0xFE01
CONSOLE_IN     = 0xFE02
READ  = 0                       ; gives a byte in R1, and sets Z at the end of the input
WRITE = 1                       ; takes a byte in R1

        .org 0
        .word syscall

        .org 0x0100
again:  MOV_RI R0, READ
        SYSCALL
        JZ_ABS done
        MOV_RI R0, WRITE
        SYSCALL
        JMP_ABS again
done:   HALT

syscall:
        MOV_RI R15, 0
        CMP R0, R15
        JZ_ABS read
        STORE8_ABS [CONSOLE_OUT], R1
        IRET
read:   LOAD8_ABS R14, [CONSOLE_STATUS]
        LOAD8_ABS R1, [CONSOLE_IN]
        CMP R14, R15
        IRET

; Calls each function of a table from user mode, then traps on a write to the console.
;   vm run v5-jump-table.asm

CONSOLE_OUT = 0xFE00

        .org 0
        .word putchar, 0, 0, denied

        .org 0x0100
        SETI 0
        SETK 0
        MOV_RI R2, table
        MOV_RI R3, 2
next:   LOAD16_BO R4, [R2]
        ADD R2, R2, R3
        CALL_R R4
        JMP_ABS next

say_o:  MOV_RI R1, 'O'
        SYSCALL
        RET
say_k:  MOV_RI R1, 'K'
        SYSCALL
        RET
intrude:
        STORE8_ABS [CONSOLE_OUT], R1

putchar:
        STORE8_ABS [CONSOLE_OUT], R1
        SETK 0
        IRET
denied: MOV_RI R1, '\n'
        STORE8_ABS [CONSOLE_OUT], R1
        HALT

table:  .word say_o, say_k, intrude

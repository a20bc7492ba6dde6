; A kernel that switches between two user programs on the timer. One prints a's and one b's.
;   vm run v5-kernel.asm
;
; No instruction reads EPC, so the kernel has to find out where it interrupted a program. It covers
; the user code with calls to itself and returns from the interrupt. The call that it lands on
; pushes its own return address, and the kernel puts the code back.
;
; The programs have R0 to R3, SP and Z. The kernel keeps the rest: R15 is the running task, R14 is
; zero, R13 is where that task resumed, R7 counts switches, and R8 to R12 are scratch.

CONSOLE_OUT = 0xFE00
KERNEL_SP   = 0xFDFF
EXIT  = 0                       ; the system calls, by their number in R0
WRITE = 1                       ; takes a byte in R1

NEXT = 0                        ; the fields of a task
RESUME = 8
STACK = 16
NOT_ZERO = 24
SAVED = 32

        .org 0
        .word syscall, timer, crash, crash

        .org 0x0100
        SETI 0
        MOV_RI R15, task_a
        JMP_ABS resume

timer:  SETI 0
        MOV_RI R8, 0
        JZ_ABS save
        MOV_RI R8, 1
save:   STORE64_BO [R15+NOT_ZERO], R8
        STORE64_BO [R15+SAVED], R0
        STORE64_BO [R15+SAVED+8], R1
        STORE64_BO [R15+SAVED+16], R2
        STORE64_BO [R15+SAVED+24], R3
        MOV_RR R8, SP
        STORE64_BO [R15+STACK], R8
        MOV_RI SP, KERNEL_SP

        MOV_RI R8, user_start
        MOV_RI R9, user_end
        MOV_RI R10, 8
        LOAD64_ABS R11, [probe]
cover:  LOAD64_BO R12, [R8]
        STORE64_BO [R8+backup-user_start], R12
        STORE64_BO [R8], R11
        ADD R8, R8, R10
        CMP R8, R9
        JZ_ABS covered
        JMP_ABS cover
covered:
        IRET

probe:  CALL_ABS landed
landed: LOAD8_ABS R8, [KERNEL_SP-1]     ; a return address lies big-endian
        LOAD8_ABS R11, [KERNEL_SP]
        SHL R8, R8, R10
        OR R8, R8, R11
        SUB R8, R8, R10
        STORE64_BO [R15+RESUME], R8

        MOV_RI R8, user_start
        MOV_RI R11, uncover
uncover:
        LOAD64_BO R12, [R8+backup-user_start]
        STORE64_BO [R8], R12
        ADD R8, R8, R10
        CMP R8, R9
        JNZ_R R11
        LOAD64_BO R15, [R15+NEXT]

        ADD R7, R7, R10         ; a switch of fixed length might always end on a tick and starve a
        MOV_RI R8, 16           ; task, so two in each four take a little longer
        AND R8, R7, R8
        JZ_ABS resume
        JMP_REL 8
        JMP_REL 8

resume: LOAD64_BO R0, [R15+SAVED]
        LOAD64_BO R1, [R15+SAVED+8]
        LOAD64_BO R2, [R15+SAVED+16]
        LOAD64_BO R3, [R15+SAVED+24]
        LOAD64_BO R8, [R15+STACK]
        MOV_RR SP, R8
        LOAD64_BO R13, [R15+RESUME]
        LOAD64_BO R8, [R15+NOT_ZERO]
        CMP R8, R14
        SETK 0
        SETI 1
        JMP_R R13               ; if the timer strikes here, IRET comes back and then lands as usual

syscall:
        CMP R0, R14
        JZ_ABS exit
        STORE8_ABS [CONSOLE_OUT], R1
        SETK 0
        IRET

exit:   LOAD64_BO R8, [R15+NEXT]
        CMP R8, R15
        JZ_ABS last
        STORE64_BO [R8+NEXT], R8
        MOV_RR R15, R8
        JMP_ABS resume
last:   MOV_RI R8, '\n'
        STORE8_ABS [CONSOLE_OUT], R8
crash:  HALT

user_start:
program_a:
        MOV_RI R1, 'a'
        JMP_ABS main
program_b:
        MOV_RI R1, 'b'
main:   MOV_RI R2, 20
letter: MOV_RI R0, WRITE
        CALL_ABS system
        MOV_RI R0, 1
        MOV_RI R3, 15
delay:  SUB R3, R3, R0
        JZ_ABS count
        JMP_ABS delay
count:  SUB R2, R2, R0
        MOV_RI R0, letter
        JNZ_R R0
        MOV_RI R0, EXIT
system: SETI 0                  ; an interrupt during a system call would overwrite its EPC
        SYSCALL
        SETI 1
        RET
user_end:

task_a: .quad task_b, program_a, 0xEFFF, 0, 0, 0, 0, 0
task_b: .quad task_a, program_b, 0xDFFF, 0, 0, 0, 0, 0
backup: .space user_end - user_start

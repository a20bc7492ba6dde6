# Adds up a table, and leaves the total in R0 and in memory.

        ld R1,$size
next:   add R1,$-4
        add R0,table[R1]
        jgt R1,$0,next
        st R0,total
end:    jmp end

table:  .long 1000,4*8,512
size:   .equ .-table
total:  .space 4

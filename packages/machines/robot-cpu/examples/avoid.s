# Wanders for two minutes, and turns away from whatever is near.
# rsens gives R0 to R4: the distances to the left, front left, front, front right and right.

near:   .equ 14
cruise: .equ 30

        rinit
        ld RA,$120*10           # a reading takes a tenth of a second
drive:  rspeed $cruise,$cruise
        jal RF,look
        jez RB,drive
        jgt R1,R3,left
        rspeed $-15,$15
        jmp turn
left:   rspeed $15,$-15
turn:   jal RF,look
        jgt RB,$0,turn
        jmp drive

# Sets RB to 1 if the way is blocked, and returns to RF.
look:   add RA,$-1
        jez RA,stop
        rsens
        ld RB,$1
        jlt R2,$2*near,back
        jlt R1,$near,back
        jlt R3,$near,back
        ld RB,$0
back:   jmp *RF

stop:   rspeed $0,$0
end:    jmp end

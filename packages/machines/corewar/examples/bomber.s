.name "bomber"
.comment "one process stays alive while another writes ahead"

	sti r1, %:alive, %1
	ld %4, r3		# the stride
	ld %64, r4		# where the next bomb goes
	fork %:bomb
	ld %0, r2
alive:	live %0
	zjmp %:alive

bomb:	live %0
	sti r3, r4, %0
	add r4, r3, r4
	ld %0, r2
	zjmp %:bomb

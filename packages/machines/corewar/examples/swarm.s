.name "swarm"
.comment "doubles seven times, then every copy stays alive"

	sti r1, %:alive, %1
	ld %8, r3
	ld %1, r4
split:	live %0
	sub r3, r4, r3
	zjmp %:settle
	fork %:split
	ld %0, r2
	zjmp %:split
settle:	ld %0, r2
alive:	live %0
	zjmp %:alive

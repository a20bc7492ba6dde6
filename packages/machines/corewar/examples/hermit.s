.name "hermit"
.comment "stays where it is, and stays alive"

	sti r1, %:alive, %1	# r1 holds this player's number
	ld %0, r2		# sets the carry, so that zjmp jumps
alive:	live %0
	zjmp %:alive

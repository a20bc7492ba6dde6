.name "crowd"
.comment "doubles until it is a crowd, and has code that it never reaches"

	ld %13, r3
	ld %1, r4
split:	live %-1
	sub r3, r4, r3
	zjmp %:work
	fork %:split
	ld %0, r2
	zjmp %:split
work:	live %-1
	or r4, r4, r5
	zjmp %:never
	ld %0, r2
	zjmp %:work
never:	aff r1
cold:	aff r2

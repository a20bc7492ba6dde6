(* What OCaml 5.3 can declare, and 4.08 cannot. *)
type !'a injective and +!'a both
type word [@@immediate64]
type _ Effect.t += Yield : unit Effect.t | Ask : string -> int Effect.t
val \#type : \#and:int -> '\#let -> [ `\#for ]
type \#object = { \#method : int }
val größe : int Domain.t -> an_argument_that_fills_the_line:int -> übergröße:int -> int
module Middle (A : sig end) (_ : sig end) (B : sig end) : sig end
module type WITH = sig module type S = sig type t end module M : S end
val ( let* ) : 'a option -> ('a -> 'b option) -> 'b option
type nothing = |

(* For a release whose types are not read. *)
val ( ++ ) : int -> int
exception Empty
type row = private [> `A ]
type event = ..
type event += Click
class counter : object method get : int end
class type getter = object method get : int end
module type S = sig val x : int end
module Outer : sig module Inner : S type t end

(* One of each kind of declaration that OCaml 4.08 has. *)
val compose : ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b
val ( +? ) : int option -> int -> int
val ( mod ) : int -> int -> int
val labelled : from:int -> ?step:(int -> int) -> ?names:string list -> unit -> _ * _ * 'a
val primed : ' a' -> 'key -> ('key, ' a') Hashtbl.t ref -> (unit, Format.formatter, unit) format
val a_function_whose_name_is_long : first_argument:string list list -> second_argument:(int * float) array -> (string -> (bool, exn) result) -> Buffer.t

external length : string -> int = "%string_length"
external root : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
external scale : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed]) = "caml_ldexp_float" "caml_ldexp_float_unboxed"
external count : int -> int = "count" "count_native" [@@untagged]

exception Empty
exception Failed of string * int
exception Located of { file : string; mutable line : int }
exception Hidden : 'a * ('a -> string) -> exn

type opaque
type +'a source and -'a sink and ('a, _) phantom
type id = private int [@@immediate]
type wrapped = Wrapped of string [@@unboxed]
type 'a cell = { content : 'a } [@@unboxed]
type 'a chain = [] | ( :: ) of 'a * 'a chain
type 'a maybe = 'a option = None | Some of 'a
type point = private { x : float; mutable y : float; every : 'a 'b. 'a -> 'b -> 'a }
type shape = Dot | Line of point * point | Pair of (point * point) | Ring of { centre : point; radius : float; colour_of_the_inside : string option }
type _ term = Number : int -> int term | Both : 'a term * 'b term -> ('a * 'b) term | Any : _ -> unit term | Unit : unit term
type 'a constrained = 'b list constraint 'a = 'b * int
type ('a, 'b) same = Same constraint 'a = 'b

type event = ..
type event += Click of int * int | Key of { code : int }
type 'a request = private ..
type _ hook = ..
type _ hook += Start : unit hook | Read : string -> int hook
type 'a hook += private Stop of 'a

type colour = [ `Red | `Green | `Mixed of int * int ]
type palette = private [> colour ]
type 'a tree = [ `Leaf | `Node of 'a tree * 'a ]
val at_least : [> `On | `Off ] -> bool
val at_most : [< `On | `Off | `Dim of float > `On ] -> bool
val by_name : [< colour ] -> [> colour ] -> [< colour > `Red ]
val both : [< `Value of int & float | `Flag of & bool | `Twice of id & id ] -> unit
val keeps : ([< `A | `B ] as 'a) -> 'a
val loops : ([ `Next of 'a | `End ] as 'a) -> int
val many : [ `First_of_the_many_tags of string | `Second_of_the_many_tags of int list | `Third ] -> unit

val measure : < width : int; height : int; .. > -> int
val itself : (< copy : 'a; .. > as 'a) -> 'a
val generic : < map : 'a 'b. ('a -> 'b) -> 'a -> 'b; rows : 'r. (< .. > as 'r) -> 'r > -> < >
type handle = private < close : unit; .. >

class type printable = object method print : Format.formatter -> unit end
class virtual ['a] store : ?size:int -> name:string -> object ('self)
  val mutable items : 'a list
  val virtual limit : int
  method virtual add : 'a -> 'self
  method private grow : unit
  method fold : 'b. ('b -> 'a -> 'b) -> 'b -> 'b
end
class note : string -> printable
class left : object method other : right end and right : object method other : left end
class ['a] sorted : object constraint 'a = #printable method least : 'a end
class blank : object end
val show : #printable -> int #store -> note

module type ORDERED = sig type t val compare : t -> t -> int end
module type UNKNOWN
module type MAKER = functor (Key : ORDERED) () -> sig type key = Key.t end
module Make (Key : ORDERED) (Data : sig type t val default : t end) : sig
  type t = Data.t Map.Make(Key).t
  module Keys : sig module Inner : sig exception Missing of Key.t end end
end
module Apply : (ORDERED -> ORDERED) -> ORDERED -> sig end
module rec Even : sig val next : Odd.t type t end and Odd : sig type t val next : Even.t end
module L = List
module Alias = Make
module Numbers : ORDERED with type t = int
val sort : (module ORDERED with type t = 'a) -> 'a list -> (module UNKNOWN)

(* These hide other names, which then need a number or a prefix. *)
module Shadows : sig
  type nonrec opaque = opaque list
  type 'a ref = { cell : 'a Stdlib.ref }
  val convert : 'a ref -> 'a Stdlib.ref
  type text = string
  module type S = sig type t val make : string -> t -> text end
  module Inner : sig type string include S with type t := string end
  module List : sig type 'a t end
  val of_list : 'a Stdlib.List.t -> 'a List.t
end

let rec fold f start = function [] -> start | x :: rest -> fold f (f start x) rest
let area = function `Square s -> s * s | `Box (w, h) -> w * h
let next = function `A -> `B | other -> other
let rec depth = function `Leaf -> 0 | `Node (l, r) -> 1 + max (depth l) (depth r)
let either x = (match x with `A n -> n + 1 | `B -> 0), (match x with `A n -> n | `C -> 0)
let speak o = o#name ^ o#sound; o
let pair ?(first = 0) ~second (x : 'item) : 'result = (first, second, x)
let many a b c d e f g h i j k l m n o p q r s t u v w x y z a1 b1 = ()

class ['a] stack start =
  object (self)
    val mutable items : 'a list = [ start ]
    method push x = {< items = x :: items >}
    method private top = List.hd items
    method peek = self#top
    method map : 'b. ('a -> 'b) -> 'b list = fun f -> List.map f items
  end

class numbers = [int] stack 0
class virtual shape = object (self) method virtual area : float method same (other : shape) = self#area = other#area end

let widen s = (s : _ #stack :> _ stack)
let point = object val x = 0 method x = x method move = {< x = x + 1 >} end

module Names = Set.Make (String)
module Table (Key : Hashtbl.HashedType) = struct include Hashtbl.Make (Key) let size = length end
include Queue

type t2 = A
let a = A
module Later = struct type t2 = B let both = (a, B) end

let pack (type a) compare = (module struct type t = a let compare = compare end : Set.OrderedType with type t = a)

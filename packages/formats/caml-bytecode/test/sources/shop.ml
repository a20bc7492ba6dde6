exception Sold_out of string

external length : string -> int = "caml_ml_string_length"

let prices = [ ("tea", 2.5); ("jam", 0x1.8p1) ]
let total () = List.fold_left (fun sum (_, price) -> sum +. price) 0. prices
let label name = name ^ " and more"
let price name = try List.assoc name prices with Not_found -> raise (Sold_out name)
let () = print_endline (label "tea" ^ " " ^ string_of_float (total () +. price "jam"))

external length : string -> int = "caml_ml_string_length"

let greeting = "Hello"
let size () = length greeting

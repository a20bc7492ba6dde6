(* Prints the milliseconds that it takes to read every value of a file, after a pass to warm up. *)
let pass path =
  let channel = open_in_bin path in
  (try while true do ignore (Sys.opaque_identity (input_value channel)) done with End_of_file -> ());
  close_in channel

let () =
  pass Sys.argv.(1);
  let start = Unix.gettimeofday () in
  pass Sys.argv.(1);
  print_float (1000. *. (Unix.gettimeofday () -. start))

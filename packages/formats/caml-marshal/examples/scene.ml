(* `ocaml scene.ml` writes scene.marshal. *)

module Names = Map.Make (String)

type point = { x : float; y : float }
type shape = Dot | Circle of float | Box of { width : float; height : float }
type item = { at : point; shape : shape; label : string option }

type scene = {
  title : string;
  items : item list;
  layers : int Names.t;
  visits : (string, int64) Hashtbl.t;
}

let () =
  let visits = Hashtbl.create 16 in
  Hashtbl.add visits "north" 12L;
  let items =
    [
      { at = { x = 0.; y = 1.5 }; shape = Circle 2.; label = Some "sun" };
      { at = { x = -3.; y = 0. }; shape = Box { width = 4.; height = 1. }; label = None };
    ]
  in
  let layers = Names.(empty |> add "sky" 0 |> add "ground" 1) in
  let channel = open_out_bin "scene.marshal" in
  output_value channel { title = "Morning"; items; layers; visits };
  close_out channel

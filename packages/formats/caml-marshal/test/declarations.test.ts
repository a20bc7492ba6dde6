import { describe, expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { decode, format, pack, schemaOf, Source, t } from "../src/index.js";

const shown = (value, ...schema) => format(decode(pack(value, schemaOf(...schema))).value);

it.each([
  [
    "comments and strings",
    `(* type t = int (* "*)" '"' *) don't *) let s = "type t = int" let q = {x|type t = |}|x} let c = '"'\ntype t = string (** doc *)`,
  ],
  [
    "expressions",
    "type t = string let f (type a) x : a = let module M = struct type t = int end in let open List in match x with exception E -> x;; print_int 1",
  ],
  ["a locally abstract type", "type t = string let f : type t. t -> t = fun x -> x"],
  [
    "attributes and extensions",
    'type t = (string [@key "]"]) [@@deriving show { x = 1 }] [@@@warning "-3"] [%%ext type t = int] let%test _ = 1',
  ],
  [
    "classes and exceptions",
    "class type c = object method m : int end exception E of { x : int } type exn += F of int type t = string",
  ],
  ["a later declaration", "type t = int type t = string"],
  ["the declaration that was in scope", "type u = string type t = u type u = int"],
  ["nonrec", "type t = string type nonrec t = t"],
  [
    "modules",
    "module A = struct type u = string module B = struct type v = u end end type u = int open A type t = B.v",
  ],
  ["a local open", "module A = struct type u = string end type u = int type t = A.(u)"],
  ["include", "module A = struct type t = string end include A"],
  [
    "open, which exports nothing",
    "type u = string module A = struct type u = int end module B = struct open A end open B type t = u",
  ],
  [
    "a signature",
    "module A : sig type t end = struct type t = string type u = int end type u = A.t open A type nonrec t = u",
  ],
  [
    "a functor",
    "module F (X : sig type t end) = struct type u = X.t end module A = F (String) type t = A.u",
  ],
  [
    "a functor in a path",
    "module F (X : Set.OrderedType) = struct type u = X.t end type t = F(String).u",
  ],
  [
    "an interface",
    "module type S = sig type k type u = k val f : u -> u end module A : S with type k = string val x : int type t = A.u",
  ],
  [
    "recursive modules",
    "module rec A : sig type t end = struct type t = B.u end and B : sig type u = string end = B type t = A.t",
  ],
  ["directives", '#use "topfind";;\n#require "x"\n# 1 "a.ml"\ntype t = private string'],
  [
    "types that it does not need",
    "type f = int -> ?x:int -> < m : int; .. > -> (module S) and g = Unknown.t and t = Stdlib.String.t",
  ],
])("finds a type among %s", (_, source) => {
  expect(shown("a", "t", source)).toBe('"a"');
});

it.each([
  ["type t = A of int * int", { tag: "A", args: [1, 2] }, "(1, 2)"],
  ["type t = A of (int * int)", { tag: "A", args: [[1, 2]] }, "((1, 2))"],
  ["type t = Other.t = | A | B of int | C", "C", "1"],
  ["type t = A of int [@@ocaml.unboxed] and u = B", { tag: "A", args: [1] }, "1"],
  ["type[@unboxed] t = { a : int }", { a: 1 }, "1"],
  ["type a = [ `A ] type t = [ a | `B ]", "A", "65"],
  ["type t = [ `Nil | `Cons of 'a ] as 'a", { tag: "Cons", args: ["Nil"] }, "(748545553, 3902385)"],
  [
    "type _ e = Int : int -> int e | Some : 'a -> 'a e type t = bool e",
    { tag: "Some", args: [true] },
    "tag1(1)",
  ],
  ["type t = (int, string) result ref", { contents: { tag: "Error", args: ["e"] } }, '(tag1("e"))'],
])("knows the layout of %s", (source, value, printed) => {
  expect(shown(value, "t", source)).toBe(printed);
});

function expectRefusal(type, source, message) {
  const error = thrownBy(() => schemaOf(type, source));
  expect([error.name, error.message]).toEqual(["SourceError", expect.stringContaining(message)]);
}

const REFUSALS = {
  "type t = { a : int; b : strng }": '1:25: error: unknown type "strng"; did you mean "string"?',
  "type t = { a : int\n  b : int }": '2:3: error: expected ";" or "}", found "b"',
  "type t = A of | B": '1:15: error: expected a type, found "|"',
  "type t = A B": '1:12: error: expected the next declaration, found "B"',
  "type t = int (* open": "1:14: error: this comment is never closed",
  "module M = struct type t = int": '1:12: error: this "struct" is never closed',
  "type t =\u00a0int": "a non-breaking space",
  "#if X\ntype t = int\n#endif": "run the preprocessor",
  "let x = 1\n#ifdef X\ntype t = int\n#endif": "run the preprocessor",
  "module rec A = struct module B = A end module C : S = A": "nest more than 200 deep",
  "type t": "<type>:1:1: error: t is abstract",
  "type t = { run : unit -> int }": "1:18: error: a function has no plain value",
  "type t = ..": "t is extensible",
  "type 'a t = 'a list": "t takes 1 parameter, not 0",
  "type t = A | A": "A is declared twice",
  "type t = t list": "cyclic",
  "type t = [ t | `A ]": "cyclic",
  "type t = T of t [@@unboxed]": "wraps only itself",
  "module M : Other.S = struct type f = float end type t = { a : M.f }":
    "a signature that is unknown",
};

it.each(Object.keys(REFUSALS))("refuses %j", (source) =>
  expectRefusal("t", source, REFUSALS[source]),
);

it("refuses a type that is wrong for its declarations", () => {
  expectRefusal(
    "light",
    "module Scene = struct type light = int end",
    'did you mean "Scene.light"?',
  );
  expectRefusal("Other.name", "", 'unknown type "Other.name"; give the source of Other first');
  expectRefusal("'a list", "", "'a stands for no type");
  expectRefusal("int list )", "", "closes nothing");
  expectRefusal(
    "int t",
    "type 'a t = Nil | Cons of 'a * ('a * 'a) t",
    "use itself with other parameters",
  );
  expectRefusal("(int, int) Hashtbl.t", "open Core", 'unknown type "Hashtbl.t"');
});

describe("the order of a functor's keys", () => {
  const set = (argument, before = "") => `${before} module S = Set.Make (${argument})`;
  const own = (body) => `struct type t = int ${body} end`;

  it.each([
    set("Int"),
    set("(Int : Set.OrderedType with type t = int)"),
    set(own("let compare = compare")),
    set(own("let compare : t -> t -> int = Stdlib.compare"), "open Other"),
    set(own("let compare (a : t) b = Int.compare a b"), "open Printf"),
    set(own("let compare = fun a b -> compare a b let f = let compare = 1 in compare")),
    set("struct include Int end"),
    set(own("[@@deriving show] let compare = compare"), "let sort ~compare list = list"),
  ])("is known in %s", (source) => {
    expect(shown([2, 1], "S.t", source)).toBe("((0, 1, 0, 1), 2, 0, 2)");
  });

  it.each([
    set(own("let compare a b = compare b a")),
    set(own("let compare a b = compare a b * -1")),
    set(own("let compare = compare let compare, other = f")),
    set(own("let compare = compare include Other")),
    set(own("[@@deriving ord]")),
    set(own("let compare = compare"), "let compare a b = b - a"),
    set(own("let compare = compare"), "type t = int [@@deriving ord]"),
    set(own("let compare = compare"), "open Other"),
    set("Int", `module Int = ${own('external compare : t -> t -> int = "f"')}`),
    "module S : Set.S with type elt = int",
  ])("must be given for %s", (source) => {
    expect(() => shown([2, 1], "S.t", source)).toThrow('give it as the option "compare"');
    expect(shown([2, 1], "S.t", source, { compare: { S: (a, b) => b - a } })).toBe(
      "((0, 2, 0, 1), 1, 0, 2)",
    );
  });
});

it("makes each file a module, which its interface seals", () => {
  const files = [
    new Source("type t", "lib/length.mli"),
    new Source("type t = float type hidden = int", "lib/length.ml"),
    new Source("type t = { width : Length.t }", "box.ml"),
  ];
  expect(shown({ width: 1 }, "Box.t", files)).toBe("(1.)");
  expect(shown({ width: 1 }, "t", files.slice(1))).toBe("[|1.|]");
  expect(shown(1, "Length.hidden", files)).toBe("1");
});

it("takes schemas for the types that the source lacks", () => {
  const types = { "Uuid.t": t.bytes, id: t.int };
  expect(shown([Uint8Array.of(97), 1], "t", "type id type t = Uuid.t * id", { types })).toBe(
    '("a", 1)',
  );
});

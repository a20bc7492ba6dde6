import { Source } from "@vm/asm";
import type { BigarrayKind } from "../model.js";
import { applied, Type, type Hash, type Order, type Shape } from "../schema/type.js";
import { ItemParser } from "./item-parser.js";
import { ModuleEvaluator, type Allowance } from "./modules.js";
import { Module, Scope, type Definition, type Primitive } from "./scope.js";
import type { Item } from "./syntax.js";
import { TokenStream } from "./token-stream.js";

/** What the standard types need to know from the caller. */
export interface Settings {
  orderOf(module: string): Order | undefined;
  hashOf(module: string): Hash | undefined;
  keepsShadowed: boolean;
}

/** The last parameter but one of a Bigarray's type is `float32_elt` and so on. */
const ELEMENTS: Record<string, BigarrayKind> = {
  float16: "float16",
  float32: "float32",
  float64: "float64",
  int8_signed: "int8",
  int8_unsigned: "uint8",
  int16_signed: "int16",
  int16_unsigned: "uint16",
  int32: "int32",
  int64: "int64",
  int: "int",
  nativeint: "nativeint",
  complex32: "complex32",
  complex64: "complex64",
};

/** The standard library and Zarith, in terms of the primitives. `Keyed` has the structural functions. */
const LIBRARY = `
  include Containers
  let compare = Keyed.compare
  type 'a ref = { mutable contents : 'a }
  type ('a, 'e) result = Ok of 'a | Error of 'e
  type floatarray = float array
  module Int = struct type t = int include Keyed end
  module Int32 = struct type t = int32 include Keyed end
  module Int64 = struct type t = int64 include Keyed end
  module Nativeint = struct type t = nativeint include Keyed end
  module Float = struct type t = float include Keyed module Array = struct type t = floatarray end end
  module Char = struct type t = char include Keyed end
  module Bool = struct type t = bool include Keyed end
  module String = struct type t = string include Keyed end
  module Bytes = struct type t = bytes let compare = Keyed.compare end
  module Unit = struct type t = unit let compare = Keyed.compare end
  module Uchar = struct type t = int let compare = Keyed.compare end
  module Digest = struct type t = string let compare = Keyed.compare end
  module List = struct type 'a t = 'a list val compare : t end
  module Array = struct type 'a t = 'a array end
  module Option = struct type 'a t = 'a option val compare : t end
  module Result = struct type ('a, 'e) t = ('a, 'e) result val compare : t end
  module Either = struct type ('a, 'b) t = Left of 'a | Right of 'b val compare : t end
  module Lazy = struct type 'a t = 'a lazy_t end
  module Atomic = struct type 'a t = 'a ref end
  module Complex = struct type t = { re : float; im : float } end
  module Lexing = struct
    type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }
  end
  module StringLabels = String module BytesLabels = Bytes
  module ListLabels = List module ArrayLabels = Array
  module StdLabels = struct
    module String = String module Bytes = Bytes module List = List module Array = Array
  end
  module MoreLabels = struct module Hashtbl = Hashtbl module Map = Map module Set = Set end
  module Printf = struct end module Format = struct end module Scanf = struct end
  module Sys = struct end module Filename = struct end module Arg = struct end
  module Marshal = struct end module Buffer = struct end module Fun = struct end
  module Unix = struct end
  module Z = struct type t = Zarith.t let compare = Keyed.compare end
  module Q = struct type t = { num : Z.t; den : Z.t } val compare : t end
  (* These libraries have other collections under the same names. *)
  module Base = struct
    include Unknown
    module Hashtbl = Unknown module Map = Unknown module Set = Unknown
    module Queue = Unknown module Stack = Unknown
  end
  module Core = Base module Core_kernel = Base`;

let library: [Source, Item[]] | undefined;

/** The names that every source starts with. */
export function standardScope(settings: Settings, allowance: Allowance): Scope {
  if (!library) {
    const source = new Source(LIBRARY, "<standard library>");
    library = [source, new ItemParser(new TokenStream(source)).items()];
  }
  const [source, items] = library;
  const predefined = predefinedTypes();
  const hidden = new Scope();
  const keyed = new Module();
  keyed.functions.set("compare", true).set("hash", true);
  hidden.names.include(predefined);
  hidden.names.modules.set("Keyed", keyed).set("Containers", containers(settings));
  hidden.names.modules.set(
    "Zarith",
    moduleOf({ t: primitive("Z.t", 0, () => ({ kind: "zarith" })) }),
  );
  const scope = new Scope();
  const standard = new ModuleEvaluator(source, allowance).structure(items, hidden, "", false);
  scope.names.include(predefined).include(standard);
  scope.names.modules.set("Stdlib", standard).set("Pervasives", standard);
  return scope;
}

function primitive(name: string, arity: number, shapeOf: (args: Type[]) => Shape): Primitive {
  const make = (args: Type[]): Type => new Type(applied(name, args), shapeOf(args));
  return { kind: "primitive", name, arity, make };
}

function moduleOf(types: Record<string, Definition>): Module {
  return Object.assign(new Module(), { types: new Map(Object.entries(types)) });
}

function predefinedTypes(): Module {
  const module = new Module();
  const add = (definition: Primitive): unknown => module.types.set(definition.name, definition);
  for (const kind of [
    "char",
    "bool",
    "unit",
    "float",
    "bytes",
    "int32",
    "int64",
    "nativeint",
  ] as const)
    add(primitive(kind, 0, () => ({ kind })));
  for (const kind of ["int", "string"] as const)
    add(primitive(kind, 0, () => ({ kind, isTotal: true })));
  for (const kind of ["option", "list", "array", "lazy"] as const)
    add(primitive(kind === "lazy" ? "lazy_t" : kind, 1, ([item]) => ({ kind, item })));
  add({ kind: "primitive", name: "exn", arity: 0, make: () => "an exception has no plain value" });
  return module;
}

function containers(settings: Settings): Module {
  const { keepsShadowed } = settings;
  const table = functorsFor("hashtbl", settings);
  const generic = { hash: "structural", hasOwnEquality: false, keepsShadowed } as const;
  table.types.set(
    "t",
    primitive("Hashtbl.t", 2, ([key, item]) => ({ kind: "hashtbl", key, item, ...generic })),
  );
  table.functions.set("hash", true);
  const modules = {
    Hashtbl: table,
    Map: functorsFor("map", settings),
    Set: functorsFor("set", settings),
    Queue: moduleOf({ t: primitive("Queue.t", 1, ([item]) => ({ kind: "queue", item })) }),
    Stack: moduleOf({ t: primitive("Stack.t", 1, ([item]) => ({ kind: "stack", item })) }),
    Obj: moduleOf({ t: primitive("Obj.t", 0, () => ({ kind: "any" })) }),
    Bigarray: bigarrays(),
  };
  return Object.assign(new Module(), { modules: new Map(Object.entries(modules)) });
}

/** A module with the functor `Make`, and the signatures of its argument and of its result. */
function functorsFor(kind: "hashtbl" | "map" | "set", settings: Settings): Module {
  const keyName = kind === "set" ? "elt" : "key";
  const collection = (name: string, keys: Module): Module => {
    const own = <Known>(what: string, given: Known | undefined): Known | "structural" | undefined =>
      given ?? (keys.functions.get(what) ? "structural" : undefined);
    const keyOf: Primitive["make"] = (_, resolve) => {
      const key = keys.typeNamed("t");
      return key ? resolve(key) : `the keys of ${name} are of an unknown type`;
    };
    const make: Primitive["make"] = (args, resolve) => {
      const [key, item] = [keyOf([], resolve), args[0]];
      if (typeof key === "string") return key;
      const [order, hash] = [
        own("compare", settings.orderOf(name)),
        own("hash", settings.hashOf(name)),
      ];
      const { keepsShadowed } = settings;
      return new Type(
        applied(`${name}.t`, args),
        kind === "hashtbl"
          ? { kind, key, item, hash, hasOwnEquality: true, keepsShadowed }
          : kind === "map"
            ? { kind, key, item, order }
            : { kind, key, order },
      );
    };
    const module = moduleOf({
      [keyName]: {
        kind: "primitive",
        name: `${name}.${keyName}`,
        arity: 0,
        make: keyOf,
        sameAs: () => keys.typeNamed("t"),
      },
      t: { kind: "primitive", name: `${name}.t`, arity: kind === "set" ? 0 : 1, make },
    });
    if (kind !== "hashtbl") module.functions.set("compare", false);
    return module;
  };

  const module = new Module();
  const functor = new Module();
  functor.apply = (keys, name) => collection(name, keys);
  module.modules.set("Make", functor);
  module.signatures.set("S", (name, constraints) => {
    const key = constraints.get(keyName);
    return collection(name, moduleOf(key ? { t: key } : {}));
  });
  module.signatures.set(kind === "hashtbl" ? "HashedType" : "OrderedType", (name, constraints) => {
    const abstract = (): string => `the type ${name}.t is abstract`;
    const keys = moduleOf({
      t: constraints.get("t") ?? { kind: "primitive", name: `${name}.t`, arity: 0, make: abstract },
    });
    keys.functions.set(kind === "hashtbl" ? "hash" : "compare", false);
    return keys;
  });
  return module;
}

function bigarrays(): Module {
  const module = new Module();
  for (const name of [
    ...Object.keys(ELEMENTS).map((kind) => `${kind}_elt`),
    "c_layout",
    "fortran_layout",
  ])
    module.types.set(
      name,
      primitive(name, 0, () => ({ kind: "unit" })),
    );
  for (const rank of [0, 1, 2, 3, undefined]) {
    const own = rank === undefined ? "Genarray" : `Array${rank}`;
    const name = `Bigarray.${own}.t`;
    const make = (args: Type[]): Type | string => {
      const [plain, kind, order] = args.map((type) => type.name);
      const layout = /^(c|fortran)_layout$/.exec(order)?.[1] as "c" | "fortran" | undefined;
      const found = Object.entries(ELEMENTS).find(([prefix]) => `${prefix}_elt` === kind)?.[1];
      if (!found || !layout)
        return "a Bigarray's type needs its kind and its layout, such as float64_elt and c_layout";
      const element = found === "uint8" && plain === "char" ? "char" : found;
      return new Type(applied(name, args), { kind: "bigarray", element, layout, rank });
    };
    module.modules.set(own, moduleOf({ t: { kind: "primitive", name, arity: 3, make } }));
  }
  return module;
}

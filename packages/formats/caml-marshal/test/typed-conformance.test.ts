import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { decode, formatAs, pack, schemaOf, unpack } from "../src/index.js";
import { LEFT_OVER, readDirectly, readGenerally, split } from "./engines.js";
import { createGenerator } from "./generate.js";
import { describeOCaml } from "./ocaml.js";

const { seed, numRuns } = fc.readConfigureGlobal();
const TYPE_COUNT = Math.ceil(numRuns / 2);

/** Random types with two values of each, and the source that declares them. */
function casesOf(count, options) {
  const generator = createGenerator(seed, options);
  const types = Array.from({ length: count }, () => generator.next());
  const declarations = generator.declarations.join("\n");
  const cases = types.flatMap((type) => {
    const schema = schemaOf(type.text, declarations);
    return [type.value(2), type.value(4)].map(([code, plain]) => ({ type, schema, code, plain }));
  });
  return { declarations, cases };
}

describeOCaml("values of random types", ({ run, toplevel }) => {
  let declarations, cases;
  beforeAll(() => void ({ declarations, cases } = casesOf(TYPE_COUNT)));

  it("are read as OCaml wrote them, by both readers", () => {
    const writes = cases.map(
      ({ type, code }) => `let () = output_value stdout (${code} : ${type.text})`,
    );
    const written = split(run([declarations, ...writes].join("\n")));
    expect(written).toHaveLength(cases.length);
    let direct = 0;
    cases.forEach(({ type, schema, plain }, at) => {
      expect(readGenerally(written[at], schema), type.text).toStrictEqual(plain);
      const found = readDirectly(written[at], schema);
      if (found === LEFT_OVER) return;
      expect(found, type.text).toStrictEqual(plain);
      direct++;
    });
    expect(direct / cases.length).toBeGreaterThan(0.8);
  });

  it("are written as OCaml has them in memory", () => {
    const checks = cases.map(
      ({ type, code }, at) => `let () = check ${at} (${code} : ${type.text})`,
    );
    const program = `${declarations}
      let flat value = Marshal.to_string value [No_sharing]
      let check at value = if flat (input_value stdin) = flat value then print_char '.' else print_int at
      ${checks.join("\n")}`;
    const input = Buffer.concat(cases.map(({ plain, schema }) => pack(plain, schema)));
    expect(String(run(program, input))).toBe(".".repeat(cases.length));
  });

  it("are printed as the toplevel prints them", () => {
    const printable = casesOf(TYPE_COUNT, { hasCollections: false });
    // The toplevel leaves the bytes of a string as they are, and counts each as a column.
    const plainCases = printable.cases.filter(
      ({ code }) => !/\\(1[3-9]|2\d)\d|\\12[89]/.test(code),
    );
    const phrases = plainCases.map(
      ({ type, code }, at) => `type v${at} = ${type.text};;\n(${code} : v${at});;`,
    );
    const answers = toplevel(
      `#print_depth 10000;;\n#print_length 1000000;;\n${printable.declarations};;\n${phrases.join("\n")}`,
    );
    const printed = [...answers.matchAll(/^- : v\d+ =\s([^]*?)\n(?:type|$)/gm)].map(
      (match) => match[1],
    );
    expect(printed).toEqual(plainCases.map(({ plain, schema }) => formatAs(plain, schema)));
  });

  it("are keys that OCaml finds in our tables, maps and sets", () => {
    const generator = createGenerator(seed + 1, { hasCollections: false });
    const keyTypes = Array.from({ length: TYPE_COUNT / 6 }, () => [
      generator.next(),
      generator.type(1),
    ]).flat();
    const modules = keyTypes.map(
      ({ text }, at) => `module K${at} = struct type t = ${text} let compare = compare end
        module M${at} = Map.Make (K${at}) module S${at} = Set.Make (K${at})`,
    );
    const source = [...generator.declarations, ...modules].join("\n");
    const samples = keyTypes.map((type, at) => {
      const keySchema = schemaOf(type.text, source);
      const distinct = Array.from({ length: at % 8 ? 8 : 50 }, () => type.value(3));
      const pairs = [
        ...new Map(distinct.map((pair) => [String(pack(pair[1], keySchema)), pair])).values(),
      ];
      const keys = pairs.map(([, plain]) => plain);
      const bindings = new Map(keys.map((key, index) => [key, index]));
      const schema = schemaOf(`(K${at}.t, int) Hashtbl.t * int M${at}.t * S${at}.t`, source);
      const check = `let () =
        let keys : K${at}.t list = [${pairs.map(([code]) => code).join("; ")}] in
        let table, map, set = input_value stdin and own = Hashtbl.create 1 in
        List.iteri (fun at key ->
          Hashtbl.add own key at;
          assert (Hashtbl.find table key = at && M${at}.find key map = at && S${at}.mem key set)) keys;
        assert (compare table own = 0 && compare (S${at}.elements set) (List.sort compare keys) = 0);
        ignore (height (Obj.repr map), height (Obj.repr set));
        output_value stdout (own, M${at}.of_seq (Hashtbl.to_seq own), S${at}.of_list keys)`;
      return { schema, check, bytes: pack([bindings, bindings, new Set(keys)], schema) };
    });
    const program = `${source}
      let rec height node = if Obj.is_int node then 0 else
        let last = Obj.size node - 1 in
        let left, right = height (Obj.field node 0), height (Obj.field node (last - 1)) in
        assert (abs (left - right) <= 2 && Obj.obj (Obj.field node last) = 1 + max left right);
        1 + max left right
      ${samples.map(({ check }) => check).join("\n")}`;
    const theirs = split(run(program, Buffer.concat(samples.map(({ bytes }) => bytes))));
    const inOrder = (bytes, schema) => unpack(bytes, schema).map((collection) => [...collection]);
    samples.forEach(({ schema, bytes }, at) =>
      expect(inOrder(theirs[at], schema)).toEqual(inOrder(bytes, schema)),
    );
  });
});

describeOCaml("the standard library", ({ run, isFive }) => {
  /** Has OCaml write a value, which must be `plain`, and which we must write with the same bytes. */
  function expectSame(source, rows, options) {
    const writes = rows.map(
      ([type, code]) => `let () = Marshal.to_channel stdout (${code} : ${type}) [No_sharing]`,
    );
    const written = split(run([source, ...writes].join("\n")));
    rows.forEach(([type, , plain], at) => {
      const schema = schemaOf(type, source, options);
      expect(unpack(written[at], schema), type).toStrictEqual(plain);
      expect(decode(pack(plain, schema)).value, type).toEqual(decode(written[at]).value);
    });
  }

  it("stores a record flat only where it sees floats", () => {
    const source = `
      type grouped = { a : later } and later = float
      type own = private float and 'a id = 'a
      type seen = { b : own; c : later id }
      module Hidden : sig type t end = struct type t = float type inside = { d : t } end
      module Shown : sig type t = float end = struct type t = float end
      type hidden = { e : Hidden.t } type shown = { f : Shown.t }
      module F (X : sig type t end) = struct type t = { g : X.t } end
      module G (X : Set.OrderedType with type t = float) = struct type t = { h : X.t } end
      module Keys = Map.Make (Float) type keyed = { i : Keys.key }
      let x = Obj.magic 1.5`;
    expectSame(source, [
      ["grouped", "{ a = x }", { a: 1.5 }],
      ["seen", "{ b = Obj.magic x; c = x }", { b: 1.5, c: 1.5 }],
      ["hidden", "{ e = Obj.magic x }", { e: 1.5 }],
      ["Hidden.t array", "[| Obj.magic x |]", [1.5]],
      ["shown", "{ f = x }", { f: 1.5 }],
      ["F(Float).t", "let module M = F (Float) in { M.g = x }", { g: 1.5 }],
      ["G(Float).t", "let module M = G (Float) in { M.h = x }", { h: 1.5 }],
      ["keyed", "{ i = x }", { i: 1.5 }],
      ["float ref * Complex.t", "ref x, Complex.i", [{ contents: 1.5 }, { re: 0, im: 1 }]],
      ["Float.Array.t", "Float.Array.make 1 x", [1.5]],
    ]);
  });

  it("has Bigarrays of each kind", () => {
    const one = (kind, element, code, plain) => [
      `(${element}, ${kind === "char" ? "int8_unsigned" : kind}_elt, c_layout) Array1.t`,
      `Array1.of_array ${kind} c_layout [| ${code} |]`,
      plain,
    ];
    expectSame("open Bigarray", [
      one("float32", "float", "1.5", Float32Array.of(1.5)),
      one("float64", "float", "", Float64Array.of()),
      one("int8_signed", "int", "-1", Int8Array.of(-1)),
      one("int8_unsigned", "int", "255", Uint8Array.of(255)),
      one("int16_signed", "int", "-2", Int16Array.of(-2)),
      one("int16_unsigned", "int", "258", Uint16Array.of(258)),
      one("int32", "int32", "-3l", Int32Array.of(-3)),
      one("int64", "int64", "4L", BigInt64Array.of(4n)),
      one("int", "int", "-1073741824", BigInt64Array.of(-(2n ** 30n))),
      one("int", "int", "1073741824", BigInt64Array.of(2n ** 30n)),
      // OCaml 4 writes every nativeint wide, and reads both widths.
      ...(isFive
        ? [one("nativeint", "nativeint", "1073741824n", BigInt64Array.of(2n ** 30n))]
        : []),
      one("nativeint", "nativeint", "2147483648n", BigInt64Array.of(2n ** 31n)),
      one("complex32", "Complex.t", "Complex.i", Float32Array.of(0, 1)),
      one("complex64", "Complex.t", "Complex.one", Float64Array.of(1, 0)),
      one("char", "char", "'a'", Uint8Array.of(97)),
      ...(isFive ? [one("float16", "float", "1.", Uint16Array.of(0x3c00))] : []),
      [
        "(int, int16_signed_elt, fortran_layout) Array2.t",
        "Array2.of_array int16_signed fortran_layout [| [| 1; 2 |]; [| 3; 4 |] |]",
        { dimensions: [2, 2], data: Int16Array.of(1, 3, 2, 4) },
      ],
    ]);
  });

  it("has tables with a seed, shadowed bindings or a hash of their own", () => {
    const source = `module Mod = Hashtbl.Make (struct type t = int let equal = (=) let hash n = n mod 7 end)
      type t = (int * int, string) Hashtbl.t * (string, int) Hashtbl.t * int Mod.t`;
    const theirs = run(`${source}
      let pairs = Hashtbl.create ~random:true 1 and words = Hashtbl.create 1 and own = Mod.create 1
      let () =
        List.iter (fun (n, word) -> Hashtbl.add pairs (n, 0) word; Hashtbl.add words (string_of_int n) (String.length word); Mod.add own n n)
          [1, "old"; 8, "other"; 1, "newest"];
        output_value stdout (pairs, words, own)`);
    const warnings = [];
    const visible = unpack(theirs, schemaOf("t", source), { warnings });
    expect(visible.map((map) => [...map].sort())).toEqual([
      [
        [[1, 0], "newest"],
        [[8, 0], "other"],
      ],
      [
        ["1", 6],
        ["8", 5],
      ],
      [
        [1, 1],
        [8, 8],
      ],
    ]);
    expect(warnings.map(({ path }) => path)).toEqual(["[0]", "[1]", "[2]"]);
    expect(() => pack(visible, schemaOf("t", source))).toThrow(/in \[2\]: .* hash is unknown/);

    const whole = schemaOf("t", source, { keepsShadowed: true, hash: { Mod: (key) => key % 7 } });
    const check = `${source} let (pairs, words, own) : t = input_value stdin
      let () = print_string (String.concat " " (Hashtbl.find_all pairs (1, 0))); print_int (Mod.find own 8)`;
    expect(String(run(check, pack(unpack(theirs, whole), whole)))).toBe("newest old8");
  });

  it("orders strings by their bytes, and floats with NaN first", () => {
    const source = "module W = Set.Make (String) module F = Set.Make (Float) type t = W.t * F.t";
    const words = ["😀", "\uffee", "b", "", Uint8Array.of(0xff), "é", "ab", "a"];
    const check = `${source} let (words, floats) : t = input_value stdin
      let () = print_string (string_of_bool (List.sort compare (W.elements words) = W.elements words));
        F.iter (Printf.printf " %F") floats`;
    const bytes = pack([words, [1, NaN, -Infinity, 0]], schemaOf("t", source));
    expect(String(run(check, bytes))).toBe("true nan neg_infinity 0. 1.");
  });
});

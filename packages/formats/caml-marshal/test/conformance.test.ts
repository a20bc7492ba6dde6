import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode, elementsOf, encode, format, list, text } from "../src/index.js";

describeWith(["ocaml"], "the real OCaml", () => {
  const scratch = scratchFolder();
  const ocaml = (code, input) =>
    execFileSync("ocaml", ["-w", "-a", scratch.write("script.ml", code)], { input });

  function marshal(expression, flags = "") {
    const bytes = ocaml(`let () = Marshal.to_channel stdout (${expression}) [${flags}]`);
    const decoded = decode(bytes);
    expectSameBytes(encode(decoded), bytes);
    // Our idea of its shortest codes and of its heap sizes is its own.
    expect([decoded.longCodes, decoded.extraWords]).toEqual([undefined, undefined]);
    return decoded;
  }

  it("writes values that we read", () => {
    const numbers = "[63; 64; -128; 128; 32768; 1073741823; 1073741824; max_int; min_int]";
    const { value } = marshal(
      `${numbers}, "é", "\\255", nan, [|1.5; -0.|], Error 1l, 2L, 3n, Nativeint.max_int, Array.make 8 'a', (let rec l = 1 :: l in l)`,
    );
    expect(format(value)).toBe(
      '([63; 64; -128; 128; 32768; 1073741823; 1073741824; 4611686018427387903; -4611686018427387904], "é", "\\255", nan, [|1.5; -0.|], ' +
        "tag1(1l), 2L, 3n, 9223372036854775807n, (97, 97, 97, 97, 97, 97, 97, 97), #1=(1, #1))",
    );
  });

  it("writes without sharing, and closures, and we keep both", () => {
    expect(marshal('let s = "a" in (s, s)', "No_sharing")).toEqual({
      value: [text("a"), text("a")],
      noSharing: true,
    });
    expect(format(marshal("let rec f x = g x and g x = f x in (f, g)", "Closures").value)).toMatch(
      /^\(#1=tag247\(<code \d+>.*<infix 24 #1>\)$/,
    );
  });

  it("writes Bigarrays that we read", () => {
    const { value } =
      marshal(`Bigarray.(Array2.of_array int16_signed fortran_layout [|[|1; -2|]; [|3; 4|]|],
      Array1.of_array int c_layout [|max_int|], Array1.of_array complex64 c_layout [|Complex.i|], Array1.init char c_layout 70000 (fun _ -> 'a'))`);
    expect(value.map(({ dimensions }) => dimensions)).toEqual([[2, 2], [1], [1], [70000]]);
    expect(value.slice(0, 3).map(elementsOf)).toEqual([
      Int16Array.of(1, 3, -2, 4),
      BigInt64Array.of(2n ** 62n - 1n),
      Float64Array.of(0, 1),
    ]);
  });

  it.each([{}, { hasBigHeader: true }])("reads what we write with %j", (header) => {
    const name = text("é");
    const value = [
      list(Array.from({ length: 1e5 }, (_, at) => at)),
      name,
      name,
      { type: "int64", value: -5 },
      { type: "float", value: 0.25 },
    ];
    const check = `let (l, a, b, i, f) : int list * string * string * int64 * float = input_value stdin
      let () = Printf.printf "%d %s %b %Ld %g" (List.fold_left (+) 0 l) a (a == b) i f`;
    expect(String(ocaml(check, encode({ value, ...header })))).toBe("4999950000 é true -5 0.25");
  });
});

describeWith(["zstd"], "the real Zstandard", () => {
  const scratch = scratchFolder();

  it("reads our frames, and writes frames that we keep until the value changes", () => {
    const value = list(Array(100_000).fill(7));
    const plain = encode({ value }).subarray(20);
    const { compressed } = decode(encode({ value, compressed: true }));
    expectSameBytes(execFileSync("zstd", ["-d"], { input: compressed }), plain);

    execFileSync("zstd", ["-q", scratch.write("plain", plain)]);
    for (const theirs of [
      readFileSync(scratch.path("plain.zst")),
      execFileSync("zstd", { input: plain }),
    ]) {
      expectSameBytes(decode(encode({ value, compressed: theirs })).compressed, theirs);
      expect(decode(encode({ value: 1, compressed: theirs })).value).toBe(1);
    }
  });
});

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import {
  atom,
  decode,
  encode,
  equalTerms,
  float,
  format,
  fromJS,
  pack,
  toJS,
} from "../src/index.js";
import { literalTerms } from "./terms.js";

describeWith(["erl"], "the real Erlang", () => {
  const scratch = scratchFolder();

  /** Applies an Erlang fun to each value, and returns the results as plain values. */
  function mapInErlang(fun, values) {
    const input = scratch.write("input", encode(fromJS(values)));
    erl(`{ok, In} = file:read_file("${input}"),
         Out = lists:map(${fun}, binary_to_term(In)),
         ok = file:write_file("${scratch.path("output")}", term_to_binary(Out))`);
    const results = toJS(decode(readFileSync(scratch.path("output"))), { binaries: "bytes" });
    expect(results).toHaveLength(values.length);
    return results;
  }

  // Until OTP 27, 0.0 and -0.0 are one map key.
  const samples = fc.sample(literalTerms, 1000).filter((term) => !format(term).includes("-0.0"));

  it("reads our bytes and our text as the same value", () => {
    const isSame = `fun([Bytes, Text]) ->
      {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text) ++ " ."),
      {ok, [Expression]} = erl_parse:parse_exprs(Tokens),
      element(2, erl_eval:expr(Expression, [])) =:= binary_to_term(Bytes)
    end`;
    const verdicts = mapInErlang(
      isSame,
      samples.map((term) => [encode(term), format(term)]),
    );
    expect(samples.filter((_, index) => verdicts[index] !== true).map(format)).toEqual([]);
  });

  it.each(["{minor_version, 0}", "{minor_version, 1}", "{minor_version, 2}", "{compressed, 9}"])(
    "writes the same values with %s, and we keep its bytes",
    (option) => {
      const rewrite = `fun(Bytes) -> term_to_binary(binary_to_term(Bytes), [${option}]) end`;
      mapInErlang(rewrite, samples.map(encode)).forEach((bytes, index) => {
        expect(equalTerms(decode(bytes), samples[index]), format(samples[index])).toBe(true);
        expectSameBytes(encode(decode(bytes)), bytes);
      });
    },
  );

  it.each([0, 1, 2])(
    "writes a term's atoms and floats as we do in minor version %i",
    (minorVersion) => {
      const value = [
        ["a", "é", "€", "€".repeat(99)].map(atom),
        [1, -0, 0.1, 5e-324, -1e300].map(float),
      ];
      const rewrite = `fun(B) -> term_to_binary(binary_to_term(B), [{minor_version, ${minorVersion}}]) end`;
      expectSameBytes(pack(value, { minorVersion }), mapInErlang(rewrite, [pack(value)])[0]);
    },
  );

  it("writes pids, ports, references and closures that we keep", () => {
    const live =
      "fun(N) -> term_to_binary({self(), hd(erlang:ports()), make_ref(), fun() -> N end}) end";
    const [bytes] = mapInErlang(live, [1]);
    expect(decode(bytes).elements.map(({ type }) => type)).toEqual([
      "pid",
      "port",
      "reference",
      "fun",
    ]);
    expectSameBytes(encode(decode(bytes)), bytes);
  });
});

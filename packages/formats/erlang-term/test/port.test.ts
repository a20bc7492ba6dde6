import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { root } from "../../../../scripts/workspace.js";
import { dateHook, encode, format, fromKeywords, keywords, pack } from "../src/index.js";
import { struct, structName, unpack } from "../src/index.js";
import { literalTerms } from "./terms.js";

const scratch = scratchFolder();
const readme = readFileSync(new URL("../README.md", import.meta.url), "utf8");
const blockOf = (language) => readme.split(`\`\`\`${language}\n`)[1].split("```")[0];

describeWith(["erl"], "the README's port program", () => {
  const inErlang = (expressions) => {
    scratch.write("script", `${expressions}\n`);
    return erl('io:format("~p", [file:eval("script")])', { cwd: scratch.path("") });
  };

  beforeAll(() => {
    buildSync({
      stdin: { contents: blockOf("mjs"), resolveDir: root },
      outfile: scratch.path("port.mjs"),
      tsconfig: join(root, "tsconfig.base.json"),
      bundle: true,
      format: "esm",
    });
  });

  it("answers the README's Erlang", () => {
    expect(inErlang(blockOf("erlang"))).toBe("ok");
  });

  it("echoes any term, in any encoding and at any size, and goes on after a bad packet", () => {
    // Until OTP 27, 0.0 and -0.0 are one map key.
    const samples = fc.sample(literalTerms, 1000).filter((term) => !format(term).includes("-0.0"));
    scratch.write("terms", encode({ type: "list", elements: samples }));
    const script = `{ok, Bytes} = file:read_file("terms"),
      Port = open_port({spawn, "node port.mjs"}, [{packet, 4}, binary]),
      Next = fun() -> receive {Port, {data, Reply}} -> binary_to_term(Reply) end end,
      port_command(Port, <<131, 255>>),
      {error, <<"offset 0x5", _/binary>>} = Next(),
      Terms = [lists:seq(1, 300000), fun() -> Bytes end | binary_to_term(Bytes)],
      [begin
         [port_command(Port, term_to_binary({echo, Term}, [How])) || Term <- Terms],
         [Term = Next() || Term <- Terms]
       end || How <- [{minor_version, 0}, {minor_version, 2}, compressed]].`;
    expect(inErlang(script)).toBe("ok");
  });
});

describeWith(["elixir"], "the real Elixir", () => {
  it("reads and writes our structs, keyword lists and dates", () => {
    const hooks = [dateHook];
    const range = struct("Range", { first: 1, last: 3, step: 1 });
    const ours = keywords({ at: new Date("0033-04-03T15:00:00.120Z"), range });
    const script = `[at: ~U[0033-04-03 15:00:00.120Z], range: 1..3] =
        :erlang.binary_to_term(File.read!("${scratch.write("ours", pack(ours, { hooks }))}"))
      paris = %{~U[2024-07-01 12:00:00.123456Z] | utc_offset: 3600, std_offset: 3600}
      File.write!("${scratch.path("theirs")}", :erlang.term_to_binary(at: paris, uri: URI.parse("a://b")))
      IO.write(DateTime.to_unix(paris, :millisecond))`;
    const instant = Number(execFileSync("elixir", ["-e", script], { encoding: "utf8" }));
    const { at, uri } = fromKeywords(unpack(readFileSync(scratch.path("theirs")), { hooks }));
    expect([at, structName(uri), uri.host]).toEqual([new Date(instant), "URI", "b"]);
  });
});

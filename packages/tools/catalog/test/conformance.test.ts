import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { replaceInArchive, unpack } from "../src/index.js";
import { at, matchesOf, openFile, replaced } from "./outlines.js";

function useTools() {
  const scratch = scratchFolder();
  const read = (name) => readFileSync(scratch.path(name));
  return {
    ...scratch,
    read,
    run: (command, ...args) =>
      execFileSync(command, args, { cwd: scratch.folder, encoding: "utf8" }),
    open: (name) => openFile(read(name), name),
  };
}

describeWith(["erl", "erlc", "escript"], "an edited file in Erlang", () => {
  const { folder, write, read, run, open } = useTools();
  const source = '-module(m). -export([f/1, main/1]). f(X) -> {old, X + 7, <<"text">>}.';
  const compile = (...flags) => {
    write("m.erl", `${source} main(_) -> io:write(f(1)).`);
    run("erlc", ...flags, "m.erl");
    return open("m.beam");
  };

  it.each([[[]], [["+compressed"]]])(
    "has its atom, operand and literal, with %j",
    async (flags) => {
      let binary = replaced(await compile(...flags), "old", "a_longer_name");
      binary = replaced(binary, "text", "téxt\\n");
      const [addition] = matchesOf(binary.outline, "erlang:'+'/2");
      const operand = at(binary.outline, ...addition.trail, "operands", "[4]", "value");
      write("m.beam", binary.withValue(operand.id, "100000000000").bytes);
      expect(erl("io:write(m:f(1))", { cwd: folder })).toBe(
        "{a_longer_name,100000000001,<<116,195,169,120,116,10>>}",
      );
    },
  );

  it("is still an escript", async () => {
    const beam = await compile();
    erl(
      '{ok, B} = file:read_file("m.beam"), ok = escript:create("m", [shebang, {archive, [{"m.beam", B}], []}]), ok = escript:create("n", [shebang, {beam, B}])',
      { cwd: folder },
    );
    for (const [name, entry] of [
      ["m", "m.beam"],
      ["n", "script.beam"],
    ]) {
      write(
        name,
        replaceInArchive({ name, bytes: read(name) }, entry, replaced(beam, "old", "newer").bytes),
      );
      expect(run("escript", name)).toBe("{newer,8,<<116,101,120,116>>}");
    }
  });
});

describeWith(["java", "javac", "jar", "zip", "unzip"], "an edited file in Java", () => {
  const { write, read, run, open } = useTools();

  it("changes one use of a constant or all, and runs from its jar", async () => {
    const body = 'System.out.print("old"); System.out.print("old"); System.out.print(Z.n());';
    write(
      "A.java",
      `class A { public static void main(String[] a) { ${body} } } class Z { static int n() { return 1000; } }`,
    );
    run("javac", "A.java");
    run("jar", "cfe", "a.jar", "A", "A.class", "Z.class");
    const [a, z] = [await open("A.class"), await open("Z.class")];
    const runWith = (entries) => {
      let bytes = read("a.jar");
      for (const [entry, binary] of Object.entries(entries))
        bytes = replaceInArchive({ name: "a.jar", bytes }, entry, binary.bytes);
      write("b.jar", bytes);
      run("unzip", "-t", "b.jar");
      return run("java", "-jar", "b.jar");
    };
    expect(runWith({ "A.class": replaced(a, "old", "much newer ") })).toBe(
      "much newer much newer 1000",
    );
    const use = matchesOf(a.outline, "old").find(
      ({ trail, value }) => value && trail[0] === "methods",
    );
    const edits = {
      "A.class": a.withValue(use.id, "one "),
      "Z.class": replaced(z, "1000", "-32768"),
    };
    expect(runWith(edits)).toBe("one old-32768");
  });

  it("is put back into an archive inside another, and into one with Zip64", () => {
    write("a.txt", "first");
    write("b.txt", "second");
    run("zip", "inner.zip", "a.txt", "b.txt");
    run("zip", "-0", "outer.zip", "inner.zip", "b.txt");
    const content = new TextEncoder().encode("a text that is longer");
    const outer = { name: "outer.zip", bytes: read("outer.zip") };
    write("outer.zip", replaceInArchive(outer, "inner.zip!/a.txt", content));
    run("unzip", "-o", "outer.zip");
    expect(run("unzip", "-p", "inner.zip")).toBe("a text that is longersecond");

    run("zip", "-fz", "wide.zip", "a.txt");
    const wide = { name: "wide.zip", bytes: read("wide.zip") };
    expectSameBytes([...unpack(wide)][0].bytes, read("a.txt"));
    write("wide.zip", replaceInArchive(wide, "a.txt", content));
    expect(run("unzip", "-p", "wide.zip")).toBe("a text that is longer");
  });
});

describeWith(["ocamlc", "ocamlrun"], "an edited file in OCaml", () => {
  const { write, run, open } = useTools();
  write("m.ml", 'let scale x = x * 1234\nlet () = print_string "old"; print_int (scale 2)');

  it("runs with its new constant and operand, as a program and as a unit", async () => {
    run("ocamlc", "-g", "m.ml", "-o", "m.byte");
    const edit = async (name) => {
      const binary = replaced(await open(name), "old", "much newer ");
      const [scale] = matchesOf(binary.outline, "M.scale");
      expect(scale.isFunction).toBe(true);
      const push = binary.outline
        .children(scale.id)
        .find(({ meaning }) => meaning.endsWith("1234"));
      const operand = at(binary.outline, ...scale.trail, push.label, "operands", "[0]");
      write(name, binary.withValue(operand.id, "21").bytes);
    };
    await edit("m.byte");
    expect(run("ocamlrun", "m.byte")).toBe("much newer 42");
    await edit("m.cmo");
    run("ocamlc", "-g", "m.cmo", "-o", "linked.byte");
    expect(run("ocamlrun", "linked.byte")).toBe("much newer 42");
  });

  it("shows a backtrace with the name that its debugging events were given", async () => {
    write(
      "t.ml",
      "let fails () = raise Exit\nlet () = Printexc.record_backtrace true; try fails () with _ -> Printexc.print_backtrace stdout",
    );
    run("ocamlc", "-g", "t.ml", "-c");
    write("t.cmo", replaced(await open("t.cmo"), "T.fails", "T.never_works").bytes);
    run("ocamlc", "-g", "t.cmo", "-o", "t.byte");
    expect(run("ocamlrun", "t.byte")).toMatch(/^Raised at T.never_works in file "t.ml", line 1/);
  });
});

import { execFileSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { describeWith, describeWithPeer } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";

/** Runs a suite against the system's OCaml, and against OCaml 5 where VM_OCAML5 names its prefix. */
export function describeOCaml(name, body) {
  const suite = (prefix) => () => {
    const scratch = scratchFolder();
    const env = { ...process.env };
    if (prefix) {
      env.PATH = join(prefix, "bin") + delimiter + env.PATH;
      env.OCAMLLIB = join(prefix, "lib", "ocaml");
    }
    const start = (args, input) => execFileSync("ocaml", args, { input, env, maxBuffer: 2 ** 28 });
    body({
      isFive: prefix !== undefined,
      /** Runs a program, and gives its output. */
      run: (code, input) => start(["-w", "-a", scratch.write("script.ml", code)], input),
      /** Types phrases into the toplevel, and gives its answers. */
      toplevel: (code) => String(start(["-w", "-a", "-noprompt", "-no-version", "-noinit"], code)),
    });
  };
  describeWith(["ocaml"], name, suite(undefined));
  describeWithPeer("VM_OCAML5", `${name}, with OCaml 5`, suite(process.env.VM_OCAML5));
}

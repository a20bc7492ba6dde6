import { existsSync } from "node:fs";
import { join } from "node:path";
import * as bench from "#testing/bench";
import { decode, encode, type EncodeOptions } from "../src/index.js";
import { openHierarchy } from "../src/node.js";
import { moduleFolder } from "../test/jdk.js";

/** Where Debian's libasm-java has its jars. */
const JARS = ["/usr/share/java/asm.jar", "/usr/share/java/asm-tree.jar"];
const PROGRAM = "packages/formats/java-class/bench/AsmRewrite.java";
const ROUNDS = 3;
const WARM_PASSES = 15;
const PASSES = 7;

/** Reads each class into a tree with its instructions and writes it again, as ASM's tree API does. */
export function compareWithAsm(files: Uint8Array[]): void {
  if (!JARS.every((jar) => existsSync(jar))) {
    console.log("Skipped what needs ASM, Debian's libasm-java.\n");
    return;
  }
  const frames: EncodeOptions = { compute: "frames", hierarchy: openHierarchy() };
  const tasks = [
    { what: "Java, read and written", mode: "copy", options: {}, asLong: 1.5 },
    { what: "Java, with frames computed", mode: "frames", options: frames, asLong: 2 },
  ];
  const rows = tasks.map(({ what, mode, options, asLong }) => {
    const [ours, theirs] = bench.race(ROUNDS, [ourTrial(files, options), () => runAsm(mode)]);
    bench.reportTarget({ what, peer: "ASM's tree API", ratios: [ours.over(theirs)], asLong });
    return [what, ...[ours, theirs].map(bench.milliseconds), bench.ratio(ours.over(theirs))];
  });
  bench.printTable("Java and ASM", [["java.base", "time", "ASM", "as long"], ...rows]);
}

function ourTrial(files: Uint8Array[], options: EncodeOptions): bench.Trial {
  // Frames that are to be computed are not read, as with ASM's SKIP_FRAMES.
  const except = options.compute && ["StackMapTable"];
  const rewrite = (bytes: Uint8Array): unknown =>
    encode(decode(bytes, { instructions: true, except }), options);
  const pass = (): number => bench.time(() => files.forEach(rewrite));
  bench.race(ROUNDS, [pass]);
  return () => bench.race(PASSES, [pass])[0].median;
}

function runAsm(mode: string): number {
  const args = [join(moduleFolder(), "java.base.jmod"), mode, ...[WARM_PASSES, PASSES].map(String)];
  return Number(bench.execute(["java", "-cp", JARS.join(":"), PROGRAM, ...args]).stdout);
}

// Runs a program, and counts how often each line of its first jar runs:
// coverage.ts APP.jar[:LIBRARY…] MAIN_CLASS [ARGUMENT…]
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, posix } from "node:path";
import { readZip, writeZip } from "@vm/compression";
import { decode, encode, findAttribute, insertBefore, type Instruction } from "@vm/java-class";
import { openHierarchy } from "@vm/java-class/node";

const [classPath, ...command] = process.argv.slice(2);
if (command.length === 0) throw new Error("usage: coverage.ts APP.jar[:LIBRARY…] MAIN_CLASS");
const jars = classPath.split(delimiter);
const hierarchy = openHierarchy(jars);
/** The file and line of each counter. */
const places: string[] = [];

function count(place: string): Instruction[] {
  const hit = { kind: "Methodref", owner: "LineCounts", name: "hit", descriptor: "(I)V" } as const;
  return [
    { op: "ldc", constant: { kind: "Integer", value: places.push(place) - 1 } },
    { op: "invokestatic", constant: hit },
  ];
}

function instrument(bytes: Uint8Array): Uint8Array {
  const file = decode(bytes, { instructions: true });
  const name = findAttribute(file, "SourceFile")?.name;
  const source = name ? posix.join(posix.dirname(file.name), name) : file.name;
  for (const code of file.methods.flatMap((method) => findAttribute(method, "Code") ?? [])) {
    const table = code.attributes.flatMap((it) => (it.kind === "LineNumberTable" ? it.lines : []));
    const lines = new Map<unknown, number>(table.map(({ pc, line }) => [pc, line]));
    const startsLine = ({ pc }: Instruction): boolean => lines.has(pc);
    insertBefore(code, startsLine, ({ pc }) => count(`${source}:${lines.get(pc)}`));
  }
  return encode(file, { compute: "frames", hierarchy });
}

const classes = readZip(readFileSync(jars[0]), { limit: 2 ** 30 })
  .filter(({ name }) => name.endsWith(".class") && !name.startsWith("META-INF/"))
  .map((entry) => ({ name: entry.name, bytes: instrument(entry.read()) }));

const folder = mkdtempSync(join(tmpdir(), "coverage-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const [jar, runtime, results] = ["app.jar", "LineCounts.java", "counts"].map((it) =>
  join(folder, it),
);
writeFileSync(jar, writeZip(classes));
writeFileSync(
  runtime,
  `import java.util.concurrent.atomic.AtomicLongArray;
  public class LineCounts extends Thread {
    static final AtomicLongArray counts = new AtomicLongArray(${places.length});
    static { Runtime.getRuntime().addShutdownHook(new LineCounts()); }
    public static void hit(int counter) { counts.incrementAndGet(counter); }
    public void run() {
      try (java.io.Writer out = new java.io.FileWriter(${JSON.stringify(results)})) {
        out.write(counts.toString());
      } catch (java.io.IOException error) { error.printStackTrace(); }
    }
  }`,
);
execFileSync("javac", [runtime]);
const path = [jar, folder, classPath].join(delimiter);
const { status } = spawnSync("java", ["-cp", path, ...command], { stdio: "inherit" });
process.exitCode = status ?? 1;
if (!existsSync(results)) throw new Error(`no line of ${jars[0]} has run`);

// A line may have several parts, such as the start and the step of a loop. The busiest one counts.
const counts = JSON.parse(readFileSync(results, "utf8")) as number[];
const byLine = new Map<string, number>();
places.forEach((place, at) => byLine.set(place, Math.max(byLine.get(place) ?? 0, counts[at])));
const order = new Intl.Collator("en", { numeric: true });
for (const place of [...byLine.keys()].sort((one, other) => order.compare(one, other))) {
  console.log(place, byLine.get(place));
}
console.log(`${[...byLine.values()].filter(Boolean).length} of ${byLine.size} lines have run`);

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Writer } from "@vm/binary";
import { readZip } from "@vm/compression";

const LINK = fileURLToPath(new URL("Link.java", import.meta.url));

export const debianJar = (name) => `/usr/share/java/${name}.jar`;

/** The name and the bytes of each class of a jar. */
export function classesOf(path) {
  return readZip(readFileSync(path), { limit: 2 ** 30 })
    .filter(({ name }) => name.endsWith(".class") && !name.endsWith("module-info.class"))
    .map(({ name, read }) => ({ name: name.replace(/^classes\/|\.class$/g, ""), bytes: read() }));
}

/** What the JVM says of each class in some sets of them: "ok", or why it refuses the class. */
export function link(sets, options = []) {
  const input = Writer.encode((writer) => {
    writer.u32(sets.length);
    for (const classes of sets) {
      writer.u32(classes.length);
      for (const { name, bytes } of classes) {
        writer.sized32(() => writer.bytes(Buffer.from(name)));
        writer.sized32(() => writer.bytes(bytes));
      }
    }
  });
  const java = process.env.VM_JDK ? join(process.env.VM_JDK, "bin/java") : "java";
  const output = execFileSync(java, ["-XX:TieredStopAtLevel=1", ...options, LINK], {
    input,
    // A JVM that crashes leaves a log in its working folder.
    cwd: tmpdir(),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return output.trimEnd().split("\n");
}

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The folder of the installed JDK. */
export function findJavaHome(): string {
  if (process.env.JAVA_HOME) return process.env.JAVA_HOME;
  // The `java` on the path may be a launcher that lies far from its JDK, so it is asked.
  const { stderr } = spawnSync("java", ["-XshowSettings:properties", "-version"]);
  const home = /java\.home = (.*)/.exec(String(stderr))?.[1];
  if (home) return home;
  throw new Error("found no JDK: JAVA_HOME is not set, and there is no java on the PATH");
}

/** The files that hold a JDK's classes: its image of modules, or before Java 9 its jars. */
export function listJdkFiles(home: string): string[] {
  for (const root of [home, join(home, "jre"), join(home, "Contents", "Home")]) {
    const folder = join(root, "lib");
    if (existsSync(join(folder, "modules"))) return [join(folder, "modules")];
    if (!existsSync(join(folder, "rt.jar"))) continue;
    return readdirSync(folder).flatMap((name) => (name.endsWith(".jar") ? join(folder, name) : []));
  }
  throw new Error(`${home} is no JDK: it has neither lib/modules nor lib/rt.jar`);
}

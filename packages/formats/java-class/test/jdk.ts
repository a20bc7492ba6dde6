import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readZip } from "@vm/compression";

/** The folder of the installed JDK's modules. */
export function moduleFolder(): string {
  const { stderr } = spawnSync("java", ["-XshowSettings:properties", "-version"]);
  const home = /java\.home = (.*)/.exec(String(stderr));
  if (!home) throw new Error("java is not installed");
  return join(home[1], "jmods");
}

/** The name of every module that the JDK installs. */
export function installedModules(): string[] {
  return readdirSync(moduleFolder()).map((name) => name.replace(/\.jmod$/, ""));
}

/** The class files of some modules, each inflated when it is read. */
export function installedClasses(modules: string[]): { name: string; read(): Uint8Array }[] {
  const folder = moduleFolder();
  return modules
    .flatMap((module) => readZip(readFileSync(join(folder, `${module}.jmod`)), { limit: 2 ** 30 }))
    .filter(({ name }) => name.endsWith(".class"));
}

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { identify, isSource, type Input, type Options, type System } from "@vm/catalog";

// Paths are from the repository's top, which is where the tests of the whole and the fuzzer run.

interface Example {
  files: string[];
  args?: string;
  options?: Record<string, string>;
}

/** A program that is ready to run, or a file of a format. */
export interface Sample {
  paths: string[];
  inputs: Input[];
  args: string[];
  options: Options;
}

const read = (path: string): Uint8Array => new Uint8Array(readFileSync(path));

function inputOf(system: System, path: string): Input {
  return { name: basename(path), bytes: read(path), isSource: isSource(system, read(path), path) };
}

/** The example that the playground opens, without the settings that are not files. */
export function exampleOf(system: System): Sample {
  const all = JSON.parse(readFileSync("packages/tools/playground/examples.json", "utf8")) as Record<
    string,
    Example
  >;
  const { files, args, options = {} } = all[system.id];
  const paths = files.map((path) => join("packages", path));
  const given = Object.entries(options).filter(([, text]) => text.startsWith("@"));
  return {
    paths,
    inputs: paths.map((path) => inputOf(system, path)),
    args: args?.split(" ") ?? [],
    options: Object.fromEntries(
      given.map(([name, text]) => [name, { name, bytes: read(join("packages", text.slice(1))) }]),
    ),
  };
}

/** Every file of a system in its package's examples, and the one that is stored for it. */
export function filesOf(system: System): Input[] {
  const folders = ["formats", "machines"].map((group) =>
    join("packages", group, basename(system.package), "examples"),
  );
  const paths = folders
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const own = paths.filter((path) => identify(read(path), path) === system);
  const stored = `packages/tools/catalog/test/stored/${system.id}.1.bin`;
  return [
    ...own.map((path) => inputOf(system, path)),
    { name: "stored.bin", bytes: read(stored), isSource: false },
  ];
}

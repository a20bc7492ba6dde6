import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { publint } from "publint";
import { describe, expect, inject, it } from "vitest";
import { scratchFolder } from "#testing/scratch";
import { listPublished, readManifest, root } from "../../scripts/workspace.js";
import { project, run, tool } from "./installed.js";

// These try the built packages from outside the checkout, as their users get them.

const scratch = scratchFolder();
const packages = listPublished();
const everything = inject("everything");
const tarballOf = (name) => {
  const { version } = readManifest(packages.find((each) => each.name === name).folder);
  return join(inject("tarballs"), `vm-${name}-${version}.tgz`);
};

function bundle(folder, contents, format = "iife") {
  const options = {
    bundle: true,
    minify: true,
    platform: "browser",
    write: false,
    tsconfigRaw: "{}",
  };
  return buildSync({ stdin: { contents, resolveDir: folder }, format, ...options }).outputFiles[0]
    .text;
}

/** Runs a bundle where there is nothing of Node. */
function runBare(code) {
  const lines = [];
  runInNewContext(code, {
    TextEncoder,
    TextDecoder,
    console: { log: (...values) => lines.push(values.join(" ")) },
  });
  return lines.join("\n");
}

async function expectWorkingCommand(folder) {
  const vm = join(folder, "node_modules/.bin/vm");
  expect(
    await run(
      folder,
      vm,
      "run",
      join(root, "packages/machines/brb/examples/primes.bril"),
      "--",
      "100",
    ),
  ).toBe("25 97\n");
  expect(
    await run(folder, vm, "tournament", join(root, "packages/machines/corewar/examples")),
  ).toContain("swarm");
  const server = execFile(vm, ["playground", "--port", "0"]);
  try {
    const url = (await new Promise((resolve) => server.stderr.once("data", resolve)))
      .trim()
      .split(" ")
      .at(-1);
    expect(await (await fetch(url)).text()).toContain("@vm playground");
    expect((await fetch(`${url}examples/nxt.json`)).status).toBe(200);
  } finally {
    server.kill();
  }
}

/** `| @vm/name | size | budget | dependencies |` */
const documented = readFileSync(join(root, "docs/packages.md"), "utf8")
  .split("\n")
  .map((line) => line.split("|").map((cell) => cell.trim()));

function expectSize(code, stated, budget) {
  const size = gzipSync(bundle(everything, code, "esm")).length / 1000;
  const note = `${code} is ${size.toFixed(1)} kB`;
  expect(size, note).toBeLessThanOrEqual(parseFloat(budget));
  expect(Math.abs(size / parseFloat(stated) - 1), note).toBeLessThan(0.05);
}

// | `function` | `@vm/name` | size | budget |
it.each(packages.filter(({ group }) => group !== "core" && group !== "tools"))(
  "bundles one function of @vm/$name within the budget that the docs give it",
  ({ name }) => {
    const rows = documented.filter(([, , cell]) => cell?.split(/[`/]/)[2] === name);
    expect(rows).not.toEqual([]);
    for (const [, call, entry, stated, budget] of rows) {
      expectSize(`export { ${call} } from "${entry}";`.replaceAll("`", ""), stated, budget);
    }
  },
);

describe.concurrent.each(packages)("@vm/$name", ({ name, folder }) => {
  it("passes publint and arethetypeswrong, and ships only its build", async () => {
    const tarball = new Uint8Array(readFileSync(tarballOf(name))).buffer;
    expect((await publint({ pack: { tarball }, strict: true, level: "warning" })).messages).toEqual(
      [],
    );
    await run(root, tool("attw"), tarballOf(name), "--no-definitely-typed");
    const shipped = readdirSync(join(everything, "node_modules/@vm", name)).filter(
      (each) => each !== "node_modules",
    );
    expect(shipped.sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
    expect(readManifest(folder).keywords.length).toBeGreaterThan(2);
  });

  it("has a source map, with the source in it, for each file of code", () => {
    const dist = join(everything, "node_modules/@vm", name, "dist");
    const isBundledCommand = (file) => /^(vm\.cjs|worker\.js|chunks\/|playground\/)/.test(file);
    const files = readdirSync(dist, { recursive: true }).filter(
      (file) => /\.c?js$/.test(file) && !(name === "cli" && isBundledCommand(file)),
    );
    expect(files).toEqual(expect.arrayContaining(["index.js", "index.cjs"]));
    for (const file of files) {
      const { sources, sourcesContent } = JSON.parse(
        readFileSync(join(dist, `${file}.map`), "utf8"),
      );
      const own = sources.findIndex((source) => source.endsWith(".ts"));
      expect(sourcesContent[own]).toBe(
        readFileSync(join(folder, "dist", dirname(file), sources[own]), "utf8"),
      );
    }
  });

  if (name === "cli") return;
  it("bundles for a browser within the budget that the docs give it", () => {
    const [, , stated, budget, dependencies] =
      documented.find(([, cell]) => cell?.includes(`[@vm/${name}]`)) ?? [];
    const names = Object.keys(readManifest(folder).dependencies ?? {}).map((each) =>
      each.replace("@vm/", ""),
    );
    expectSize(`export * from "@vm/${name}";`, stated, budget);
    if (name !== "catalog") expect(dependencies).toBe(names.join(", ") || "none");
  });
});

it("gives one parser, with only its own dependencies, by import and by require, with types", async () => {
  const body = `const file: java.ClassFile = java.decode(new Uint8Array(${JSON.stringify([...readFileSync(join(root, "packages/formats/java-class/examples/Greeter.class"))])}));
    // @ts-expect-error A name is text.
    const name: number = file.name;
    console.log(name);`;
  const files = {
    "a.mts": `import * as java from "@vm/java-class";\n${body}`,
    "b.cts": `import java = require("@vm/java-class");\n${body}`,
  };
  const packing = [
    "scripts/tarballs.js",
    "java-class",
    "--no-build",
    "--to",
    scratch.path("packed"),
  ];
  const line = await run(root, process.execPath, ...packing);
  const folder = await project(scratch.path("parser"), line.trim().split(" ").slice(2), files);
  expect(readdirSync(join(folder, "node_modules/@vm"))).toEqual([
    "asm",
    "binary",
    "compression",
    "java-class",
  ]);
  await run(
    folder,
    tool("tsc"),
    "--strict",
    "--module",
    "node16",
    "--target",
    "es2022",
    "a.mts",
    "b.cts",
  );
  for (const file of ["a.mjs", "b.cjs"])
    expect(await run(folder, process.execPath, file)).toBe("Greeter\n");
});

it("loads every entry by import and by require", async () => {
  const entries = packages.flatMap(({ name, folder }) =>
    Object.keys(readManifest(folder).exports)
      .filter((path) => !path.endsWith(".json"))
      .map((path) => `@vm/${name}${path.slice(1)}`),
  );
  const script = `Promise.all(${JSON.stringify(entries)}.map(async (name) =>
    Object.keys(await import(name)).join() === Object.keys(require(name)).sort().join() ? [] : name)).then((odd) => console.log(odd.flat()))`;
  expect(await run(everything, process.execPath, "-e", script)).toBe("[]\n");
});

it("gives one interpreter for a browser, and leaves it out for someone who only decodes", () => {
  const source = readFileSync(join(root, "packages/machines/brb/examples/primes.bril"), "utf8");
  const code = bundle(
    everything,
    `import { createMachine, memoryHost, parse } from "@vm/brb"; const host = memoryHost();
    createMachine(parse(${JSON.stringify(source)}), host, { args: ["100"], engine: "compiled" }).run(); console.log(host.text());`,
  );
  expect(runBare(code)).toBe("25 97\n");
  expect(code).toContain("WebAssembly");
  expect(
    bundle(everything, 'import { decode } from "@vm/brb"; console.log(decode);'),
  ).not.toContain("WebAssembly");
});

it("leaves the JSON parser out of a machine that reads no JSON", () => {
  expect(bundle(everything, 'export * from "@vm/asm";', "esm")).toContain("LBracket");
  expect(bundle(everything, 'export * from "@vm/corewar";', "esm")).not.toContain("LBracket");
});

it("gives one codec that needs nothing of Node", () => {
  const code = bundle(
    everything,
    `import { encode } from "@vm/pkone-protocol";
    console.log(new TextDecoder().decode(encode({ type: "pulse-coil", address: 0, coil: 4 })));`,
  );
  expect(runBare(code)).toBe("PCP004E");
});

it("gives the command from tarballs", () => expectWorkingCommand(everything));

it("ships the command with the licences of what it bundles, and no code cache", async () => {
  const dist = join(everything, "node_modules/@vm/cli/dist");
  expect(readFileSync(join(dist, "NOTICES.txt"), "utf8")).toMatch(/commander ===[^=]+Permission/);
  expect(readFileSync(join(dist, "playground/NOTICES.txt"), "utf8")).toContain("preact");
  expect(await run(root, "tar", "-tf", tarballOf("cli"))).not.toContain(".cache");
});

it("ships the command unminified, with maps that lead back to its source", () => {
  const chunk = join(everything, "node_modules/@vm/cli/dist/chunks/bin.js");
  const map = new SourceMap(JSON.parse(readFileSync(`${chunk}.map`, "utf8")));
  const lineOf = (path, text) =>
    readFileSync(path, "utf8")
      .split("\n")
      .findIndex((line) => line.includes(text));
  for (const [name, file] of [
    ["toBytes", "core/binary/src/input.ts"],
    ["identifyFile", "tools/cli/src/commands/identify.ts"],
  ]) {
    const head = `function ${name}(`;
    expect(map.findEntry(lineOf(chunk, head), 9)).toMatchObject({
      originalSource: expect.stringContaining(file),
      originalLine: lineOf(join(root, "packages", file), head),
    });
  }
});

it("plays a tournament through the command's `main`", async () => {
  const args = JSON.stringify(["tournament", join(root, "packages/machines/corewar/examples")]);
  const script = `require("@vm/cli").main(${args})`;
  expect(await run(everything, process.execPath, "-e", script)).toContain("swarm");
});

it("gives the command from git", async () => {
  await expectWorkingCommand(await project(scratch.path("from-git"), [`git+file://${root}`]));
});

it("versions every package from its changeset", async () => {
  const copy = scratch.path("versions");
  await run(root, "git", "clone", "--quiet", root, copy);
  cpSync(join(root, ".changeset"), join(copy, ".changeset"), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
  await run(copy, tool("changeset"), "version");
  for (const { folder } of packages)
    expect(readManifest(folder.replace(root, `${copy}/`)).version).not.toBe("0.0.0");
});

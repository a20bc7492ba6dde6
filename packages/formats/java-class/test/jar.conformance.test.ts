import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readZip, writeZip } from "@vm/compression";
import { beforeAll, expect, it } from "vitest";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode, formatSignature, parseSignature, references } from "../src/index.js";
import { relocateJar } from "../src/jar.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const debian = (name) => `/usr/share/java/${name}.jar`;
const [GUAVA, LANG] = ["guava", "commons-lang3"].map(debian);
const QUICK = "-XX:TieredStopAtLevel=1";
const filesOf = (path) => readZip(readFileSync(path), { limit: Infinity });
const classesOf = (path) => filesOf(path).filter(({ name }) => name.endsWith(".class"));

const scratch = scratchFolder();
const run = (command, ...args) =>
  execFileSync(command, [command === "java" ? QUICK : `-J${QUICK}`, ...args], {
    cwd: scratch.folder,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: "pipe",
  });
const command = (...args) => vm(args, { cwd: scratch.folder });

describeWith(["java", "javac", "jar", "jarsigner", "keytool", "jmod"], "a program", () => {
  const TARGET = "a.package_whose_name_is_so_long.that_the_manifest_has_to_wrap_it";
  const relocate = (from, to, ...flags) =>
    command("convert", from, "--to", "jar", "--relocate", `old.pkg=${TARGET}`, "-o", to, ...flags);
  const compile = (folder, ...flags) => {
    const names = readdirSync(here("shop"), { recursive: true }).filter((name) =>
      name.endsWith(".java"),
    );
    run(
      "javac",
      ...flags,
      "-parameters",
      "-d",
      folder,
      ...names.map((name) => here(`shop/${name}`)),
    );
  };
  let printed, expected;

  beforeAll(() => {
    compile("classes", "-g");
    mkdirSync(scratch.path("classes/META-INF/services"), { recursive: true });
    scratch.write("classes/META-INF/services/old.pkg.spi.Greeter", "old.pkg.spi.Greeter$Polite\n");
    scratch.write("classes/old/pkg/note.txt", "a note");
    scratch.write("classes/old/pkg/words_de.properties", "yes=ja");
    run("jar", "cfe", "shop.jar", "old.pkg.Main", "-C", "classes", ".");
    printed = run("java", "-jar", "shop.jar", "Main");
    expected = printed.replaceAll("old.pkg.", `${TARGET}.`);
  });

  it("runs once it is relocated, as a jar and as a module, and has no old name left", () => {
    expect(relocate("shop.jar", "moved.jar")).toMatchObject({ status: 0, stderr: "" });
    expect(printed.trim().split("\n")).toHaveLength(16);
    expect(run("java", "-jar", "moved.jar", "Main")).toBe(expected);
    expect(run("java", "-p", "moved.jar", "-m", "shop", "Main")).toBe(expected);
    const all = filesOf(scratch.path("moved.jar")).map(
      (entry) => entry.name + Buffer.from(entry.read()),
    );
    expect(all.filter((text) => /old.pkg\b/.test(text))).toEqual([]);
    expect(all.join()).toContain("old/pkgs/Neighbour.class");
  });

  it("keeps its strings if it is told to, but for those of its serializable lambda", () => {
    relocate("shop.jar", "kept.jar", "--keep-strings");
    expect(run("java", "-jar", "kept.jar")).toBe(expected.replace(/(?<=a note\n)[^]*/, ""));
    expect(() => run("java", "-jar", "kept.jar", "Main")).toThrow(
      "ClassNotFoundException: old.pkg.Main$Box",
    );
  });

  it("is stripped to what javac makes with -g:none", () => {
    compile("bare", "-g:none");
    expect(command("strip", "shop.jar", "-o", "stripped.jar")).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect(run("java", "-jar", "stripped.jar", "Main")).toBe(printed);
    const textsOf = (bytes) =>
      decode(bytes)
        .constantPool.flatMap((entry) => (entry?.kind === "Utf8" ? [entry.value] : []))
        .sort();
    for (const entry of classesOf(scratch.path("stripped.jar")).filter(({ name }) =>
      name.startsWith("old"),
    )) {
      expect(textsOf(entry.read()), entry.name).toEqual(
        textsOf(readFileSync(scratch.path(`bare/${entry.name}`))),
      );
    }
    command("strip", "classes/old/pkg/Main.class", "-o", "Main.class");
    expect(command("diff", "Main.class", "bare/old/pkg/Main.class")).toMatchObject({
      status: 0,
      stdout: "",
    });
  });

  it("loses its signature with a warning, and still runs", () => {
    const store = ["-keystore", "keys", "-storepass", "secret"];
    run("keytool", ...store, "-genkeypair", "-keyalg", "EC", "-alias", "test", "-dname", "CN=test");
    run("jarsigner", ...store, "-signedjar", "signed.jar", "shop.jar", "test");
    const { status, stderr } = command("strip", "signed.jar", "-o", "unsigned.jar");
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^warning: signed.jar: .*voids.*signature/),
    ]);
    expect(run("java", "-jar", "unsigned.jar", "Main")).toBe(printed);
    expect(command("diff", "shop.jar", "unsigned.jar", "--debugging", "ignore").stdout).toBe("");
  });

  it("runs behind a script, and with more than 65,535 entries", () => {
    const fillers = Array.from({ length: 66_000 }, (_, at) => ({
      name: `old/pkg/${at}`,
      bytes: new Uint8Array(),
      isStored: true,
    }));
    const entries = [...filesOf(scratch.path("shop.jar")), ...fillers];
    const jar = writeZip(entries, { prefix: Buffer.from("#!/bin/sh\n") });
    scratch.write("wide.jar", relocateJar(jar, { "old.pkg": TARGET }).bytes);
    expect(run("java", "-jar", "wide.jar", "Main")).toBe(expected);
  });

  it("is still a jmod", () => {
    run("jmod", "create", "--class-path", "classes", "shop.jmod");
    expect(relocate("shop.jmod", "moved.jmod").stderr).toContain("the result is a jmod");
    expect(run("jmod", "describe", "moved.jmod")).toContain(`exports ${TARGET}\n`);
    const names = filesOf(scratch.path("moved.jmod")).map((entry) => entry.name);
    expect(names).toContain(`classes/${TARGET.replaceAll(".", "/")}/note.txt`);
  });
});

describeWith(["java", "jdeps"], "Guava and Commons Lang", () => {
  it("verify and work once they are relocated", () => {
    const moves = {
      "com.google.common": "moved.guava",
      "com.google.thirdparty": "moved.others",
      "org.apache.commons.lang3": "moved.lang",
    };
    const paths = [GUAVA, LANG].map((path, index) =>
      scratch.write(`library${index}.jar`, relocateJar(readFileSync(path), moves).bytes),
    );
    expect(run("java", "-cp", paths.join(":"), here("Libraries.java")).split("\n")).toEqual([
      String(classesOf(GUAVA).length + classesOf(LANG).length),
      "moved.guava.collect.ImmutableList<moved.guava.collect.Multiset<java.lang.String>>",
      "{1=2}",
      String(0xe8b7be43),
      "co.uk",
      "heard",
      "(A,1)",
      "",
    ]);
  });

  it("are relocated as ASM does it, by a diff that is blind to the order of the pool", () => {
    const asm = ["asm", "asm-commons"].map(debian).join(":");
    run(
      "java",
      "-cp",
      asm,
      here("Remap.java"),
      LANG,
      "asm.jar",
      "org/apache/",
      "org/apache/apache/",
    );
    const { bytes } = relocateJar(
      readFileSync(LANG),
      { "org.apache": "org.apache.apache" },
      { strings: false },
    );
    const { stdout } = command("diff", "asm.jar", scratch.write("ours.jar", bytes));
    expect(stdout.replace(/^added META-INF\/.*\n/gm, "")).toBe("");
    expect(stdout).toContain("added META-INF/MANIFEST.MF");
  });

  it("have the references that jdeps finds", () => {
    const found = run("jdeps", "-v", "-filter:none", GUAVA, LANG).matchAll(/^ +(\S+) +-> +(\S+)/gm);
    const theirs = Array.from(found, ([, from, to]) => `${from} ${to}`.replaceAll(".", "/"));
    const ours = [GUAVA, LANG]
      .flatMap(classesOf)
      .flatMap((entry) => references(entry.read()).map((to) => `${entry.name.slice(0, -6)} ${to}`));
    expect(ours.length).toBeGreaterThan(20_000);
    expect(ours.sort().join("\n")).toBe(theirs.sort().join("\n"));
  });

  it("have signatures that parse as their owners' and format to the same text", () => {
    const signatures = classesOf(GUAVA).flatMap((entry) => {
      const file = decode(entry.read());
      const owners = { class: [file], field: file.fields, method: file.methods };
      return Object.entries(owners).flatMap(([owner, holders]) =>
        holders
          .flatMap(({ attributes }) => attributes.filter(({ kind }) => kind === "Signature"))
          .map(({ signature }) => [signature, owner]),
      );
    });
    expect(signatures.length).toBeGreaterThan(5000);
    expect(
      signatures.filter(([text, owner]) => formatSignature(parseSignature(text, owner)) !== text),
    ).toEqual([]);
  });
});

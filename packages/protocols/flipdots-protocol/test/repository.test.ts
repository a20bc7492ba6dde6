import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readApp, Repository } from "@vm/flipdots-protocol/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratchFolder } from "#testing/scratch";
import { BAR, barFolder, barWith, definition, program, zipOf } from "./apps.js";

const scratch = scratchFolder();
let count = 0;
const newFolder = () => scratch.path(String(count++));
const namesOf = ({ files }) => files.map(({ name }) => name).sort();

function open(folder = newFolder()) {
  const repository = new Repository(folder);
  onTestFinished(() => repository.close());
  return repository;
}

function copyOf(from) {
  const folder = newFolder();
  cpSync(from, folder, { recursive: true });
  return folder;
}
const storedCopy = () => copyOf(new URL("stored/repository.1", import.meta.url));

describe("an app", () => {
  it.each(["", "./", "bar/", "bar\\"])(
    "is read from an archive whose names start with %j",
    (top) => {
      const files = { [`${top}def.yml`]: definition, [`${top}main.mjs`]: program };
      const app = readApp(zipOf({ ...files, "__MACOSX/._def.yml": "junk" }));
      expect([app.definition.id, app.command]).toEqual([BAR, ["node", "main.mjs"]]);
      expect(namesOf(app)).toEqual(["def.yml", "main.mjs"]);
    },
  );

  it.each(["../out", "a/../../out", "..\\out", "/out", "C:/out", "a//b", "a/.. /b"])(
    "cannot have a file named %j",
    (name) => {
      expect(() => readApp(barWith({ [name]: "x" }))).toThrow("is not a safe name");
      const app = readApp(barFolder);
      app.files.push({ name, bytes: new Uint8Array() });
      expect(() => open().install(app)).toThrow("is not a safe name");
    },
  );

  it("takes a link to one of its files, and no other", () => {
    const folder = copyOf(barFolder);
    symlinkSync("def.yml", join(folder, "copy"));
    expect(namesOf(readApp(folder))).toEqual(["copy", "def.yml", "main.mjs"]);
    symlinkSync(scratch.write("secret", "x"), join(folder, "link"));
    expect(() => readApp(folder)).toThrow(
      "link: it is neither a file of the app nor a link to one",
    );
  });

  it.each([
    [Buffer.from("text"), "an app is a folder, a zip archive or a jar"],
    [barWith({}).subarray(0, 500), "the archive has no end"],
    [barWith({}).fill(0, 60, 70), "the archive!/def.yml: offset"],
    [zipOf({ "main.mjs": program }), "an app needs one def.yml at its top"],
    [barWith({ "def.yml": definition.replace("3", "x") }), "the archive!/def.yml:9:12: error"],
    [barWith({ "./main.mjs": "" }), 'it has "main.mjs" twice'],
    [barWith({ "main.py": "" }), "it could start from main.mjs or main.py"],
    [zipOf({ "def.yml": definition }), "it must be installed with a command"],
  ])("is refused where it is wrong: %#", (bytes, message) => {
    expect(() => readApp(bytes)).toThrow(message);
  });

  it("may run the program that its command names", () => {
    const repository = open();
    repository.install(readApp(barWith({ "bin/go": "" }), { command: ["./bin/go", "fast"] }));
    const modeOf = (name) => statSync(join(repository.pathOf(repository.get(BAR)), name)).mode;
    expect([modeOf("bin/go") & 0o100, modeOf("main.mjs") & 0o100]).toEqual([0o100, 0]);
  });
});

describe("a repository", () => {
  it("opens as version 1 stored it", () => {
    const repository = open(storedCopy());
    const [app] = repository.list();
    expect(app).toMatchObject({
      definition: { id: BAR, version: "1.0", properties: [{ value: 3 }, { dynamic: false }] },
      command: ["node", "main.mjs"],
      values: { length: 5 },
      isStarted: true,
    });
    expect(readdirSync(repository.pathOf(app))).toEqual(["def.yml", "main.mjs"]);
  });

  it("keeps the settings that fit an update, and only its files", () => {
    const repository = open();
    repository.install(readApp(barWith({ old: "" })));
    repository.set(BAR, "length", 5);
    repository.set(BAR, "row", 1);
    const newer = definition.replace('"1.0"', "2.10").replace(/number(\s+label: Row)/, "text$1");
    expect(repository.install(readApp(barWith({ "def.yml": newer })))).toEqual({
      id: BAR,
      version: "2.10",
      replaced: "1.0",
      dropped: ["row"],
    });
    repository.close();

    const again = open(repository.folder);
    expect(again.get(BAR).values).toEqual({ length: 5 });
    expect(readdirSync(join(again.folder, "apps"), { recursive: true })).toHaveLength(3);
    again.remove(BAR);
    expect([again.list(), readdirSync(join(again.folder, "apps"))]).toEqual([[], []]);
  });

  it("takes any text as an id or a value", () => {
    const repository = open();
    const [id, text] = ["../..", 'é\u0085\u2028\x7f\t"\\ #: \ud83d\n'];
    const odd = definition.replace(BAR, id).replaceAll("number", "text");
    const app = readApp(barWith({ "def.yml": odd }));
    app.definition.properties[0].value = text;
    repository.install(app);
    repository.set(id, "row", text);
    repository.close();
    expect(open(repository.folder).get(id)).toMatchObject({
      definition: app.definition,
      values: { row: text },
    });
  });

  it("is as it was after an install that fails half-way, in its files or in its index", () => {
    const repository = open(storedCopy());
    const state = () => [repository.list(), readdirSync(repository.folder, { recursive: true })];
    const before = state();
    expect(() => repository.install(readApp(barWith({ "main.mjs/x": "" })))).toThrow(
      "main.mjs: file already exists",
    );
    expect(state()).toEqual(before);

    mkdirSync(join(repository.folder, "repository.json.new"));
    const blocked = state();
    expect(() => repository.install(readApp(barFolder))).toThrow("on a directory");
    expect(() => repository.set(BAR, "length", 1)).toThrow("on a directory");
    expect(state()).toEqual(blocked);
  });

  it("clears away what a killed manager has left, and nothing else", () => {
    const first = open(storedCopy());
    const { folder } = first;
    const lock = readdirSync(folder).find((name) => name.endsWith(".lock"));
    const deadLock = lock.replace(/^\d+/, spawnSync(process.execPath, ["-v"]).pid);
    renameSync(join(folder, lock), join(folder, deadLock));
    first.close();
    const half = join(folder, "apps/00000000-0000-0000-0000-000000000000");
    mkdirSync(half);
    writeFileSync(join(folder, "repository.json.new"), "{");
    writeFileSync(join(folder, "apps/notes.txt"), "");
    // A process that lives now, but had its id before the computer was started again.
    writeFileSync(join(folder, `${process.ppid}.0.lock`), "");

    expect(open(folder).get(BAR).values).toEqual({ length: 5 });
    expect([half, join(folder, deadLock), join(folder, "apps/notes.txt")].map(existsSync)).toEqual([
      false,
      false,
      true,
    ]);
  });

  it("is open once at a time, and changes no more once it is closed", () => {
    const repository = open(storedCopy());
    expect(() => open(repository.folder)).toThrow("this process has it open already");
    repository.close();
    expect(() => repository.remove(BAR)).toThrow("the repository is closed");
  });

  it("leaves alone a folder that is something else", () => {
    const folder = copyOf(barFolder);
    expect(() => open(folder)).toThrow("it is not empty, and has no repository.json");
    expect(readdirSync(folder)).toEqual(["def.yml", "main.mjs"]);
  });

  it.each([
    ['"version": 1', '"version": 2', "it has version 2, and this release reads 1"],
    ['"apps": [', '"apps": [,', "repository.json:3:12: error"],
    [/"folder": ".*"/, '"folder": "../.."', 'apps[0]: "folder" must be a UUID'],
    ['"length": 5', '"length": "5"', "apps[0]: a value is wrong in length: expected a number"],
    ['"label"', '"lable"', 'apps[0]: in "definition", "label" is missing'],
  ])("refuses an index with %s changed, and deletes nothing", (from, to, message) => {
    const folder = storedCopy();
    const index = join(folder, "repository.json");
    writeFileSync(index, readFileSync(index, "utf8").replace(from, to));
    const before = readdirSync(folder, { recursive: true });
    expect(() => open(folder)).toThrow(message);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });
});

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { launch } from "@vm/flipdots-protocol/node";
import { listenTcp } from "@vm/link/node";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { thrownBy } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { formatProperties, parseDefinition, parseProperties, Simulator } from "../src/index.js";

const example = (name) => fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
const text = readFileSync(example("checker.yml"), "utf8");
const definition = parseDefinition(text);
const errorsOf = (action) =>
  thrownBy(action).diagnostics.map(({ location, message }) => `${location.line}: ${message}`);
const anyValues = fc.dictionary(
  fc.string({ unit: "binary", minLength: 1 }),
  fc.oneof(fc.string(), fc.string({ unit: "binary" })),
  { noNullPrototype: true },
);

it("reads a definition however it was saved", () => {
  expect(definition).toMatchObject({
    version: "1.0",
    properties: [{ name: "fieldSize", value: 5, dynamic: true }],
  });
  const windows = Buffer.from(
    `\ufeff${text.replaceAll("\n", "\r\n").replaceAll('"', "")}`,
    "utf16le",
  );
  expect(parseDefinition(windows)).toEqual(definition);
});

it("says all that is wrong with a definition", () => {
  const wrong = text
    .replace("label", "lable")
    .replace("5", "five")
    .replace("fieldSize", "uid")
    .replace('Version: "1', 'Version: "2');
  expect(errorsOf(() => parseDefinition(wrong))).toEqual([
    '5: "label" is missing',
    '5: the manager sets "uid", so it cannot be a property',
    '7: unknown key "lable"; did you mean "label"?',
    '9: "value" must be a number',
    '11: the only protocol version is "1.0"',
  ]);
  for (const other of ["", "- a", "a: [", "name: *x", "[".repeat(50_000)])
    expect(thrownBy(() => parseDefinition(other)).name).toBe("SourceError");
});

it("reads properties with their types", () => {
  expect(
    parseProperties("# note\nuid = ab\\\n  cd\ntext:Long\\nline \\u00e9\nfieldSize 9", definition),
  ).toEqual({ uid: "abcd", text: "Long\nline é", fieldSize: 9 });
  expect(errorsOf(() => parseProperties("\nfieldSize=big", definition))).toEqual([
    '2: "fieldSize" must be a number',
  ]);
});

it("reads back any properties that it writes", () => {
  fc.assert(
    fc.property(
      anyValues,
      (values) => void expect(parseProperties(formatProperties(values))).toEqual(values),
    ),
  );
});

describeWith(["java"], "Java's Properties", () => {
  const scratch = scratchFolder();

  it("reads what we write, and writes what we read", () => {
    const values = Object.assign({}, ...fc.sample(anyValues, 50));
    const source = scratch.write(
      "Echo.java",
      `class Echo { public static void main(String[] a) throws Exception {
         var all = new java.util.Properties(); all.load(System.in); all.store(System.out, null); } }`,
    );
    expect(
      parseProperties(execFileSync("java", [source], { input: formatProperties(values) })),
    ).toEqual(values);
  });
});

it("launches the checker, changes it while it runs, and stops it", async () => {
  const driver = new Simulator({ width: 6, height: 2, uids: [] });
  const address = await listenTcp(driver, { port: 0 });
  onTestFinished(() => address.close());
  const command = [process.execPath, "--import", "tsx", example("checker.ts")];
  const app = await launch({ definition, command, values: { fieldSize: 2 }, driver, address });
  onTestFinished(() => app.stop());
  const picture = () => expect.poll(() => String(driver.display), { timeout: 60_000 });

  await picture().toBe("..##..\n..##..");
  app.set("fieldSize", 1);
  await picture().toBe(".#.#.#\n#.#.#.");
  expect(() => app.set("fieldSize", "big")).toThrow("expected a number");
  await app.stop();
  expect([await app.exited, driver.uids.size]).toEqual([0, 0]);
});

it("says so when an app cannot be started", async () => {
  await expect(launch({ definition, command: ["./no-such-app"] })).rejects.toThrow("ENOENT");
});

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { formatNews, Manager, Repository } from "@vm/flipdots-protocol/node";
import { connectTcp } from "@vm/link/node";
import { expect, it, onTestFinished } from "vitest";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { Client, Simulator } from "../src/index.js";
import { BAR, barFolder, barWith, definition, program } from "./apps.js";

const scratch = scratchFolder();
let count = 0;

async function open({ folder = scratch.path(String(count++)), ...options } = {}) {
  const lines = [];
  const driver = new Simulator({ width: 6, height: 2, uids: [] });
  const onNews = (news) => lines.push(formatNews(news).replaceAll(BAR, "bar"));
  const settings = { driver, port: 0, onNews, ...options };
  const manager = await Manager.listen(new Repository(folder), settings);
  onTestFinished(() => manager.close());
  const picture = () => expect.poll(() => String(driver.display), { timeout: 60_000 });
  return { manager, folder, lines, picture };
}

it("runs an app through its life, and again after a restart", async () => {
  const { manager, folder, lines, picture } = await open();
  await manager.install(barFolder);
  await manager.start(BAR);
  await picture().toBe("###...\n......");
  await manager.set(BAR, "length", 5);
  await picture().toBe("#####.\n......");
  await manager.set(BAR, "row", 1);
  await picture().toBe("......\n#####.");
  await manager.install(barWith({ "main.mjs": program.replace("width < N", "width >= N") }));
  await picture().toBe("......\n.....#");
  await manager.close();
  expect(lines).toEqual([
    "bar 1.0 is installed",
    "bar is started",
    "bar has length = 5",
    "bar has row = 1",
    "bar is stopped",
    "bar is started",
    "bar is stopped",
    "bar 1.0 is installed over 1.0",
    "bar is started",
    "bar is stopped",
  ]);

  const second = await open({ folder });
  await second.picture().toBe("......\n.....#");
  await second.manager.stop(BAR);
  await second.manager.close();

  const third = await open({ folder });
  expect(await third.manager.list()).toMatchObject([
    { id: BAR, isRunning: false, values: { length: 5, row: 1 } },
  ]);
  await third.manager.start(BAR);
  await third.manager.remove(BAR);
  expect([await third.manager.list(), third.manager.driver.uids.size]).toEqual([[], 0]);
});

it("listens on loopback, and obeys no app that it has not started", async () => {
  const manager = await Manager.listen(new Repository(scratch.path("plain")), { port: 0 });
  onTestFinished(() => manager.close());
  expect(manager.address.host).toBe("127.0.0.1");
  const link = await connectTcp(manager.address);
  await expect(Client.connect(link, { uid: "guess", timeout: 30_000 })).rejects.toThrow("hung up");
});

it("leaves the running version alone when an update is bad", async () => {
  const { manager, picture } = await open();
  await manager.install(barFolder);
  await manager.start(BAR);
  await expect(manager.install(barWith({ "def.yml": "name: [" }))).rejects.toThrow("def.yml:1");
  await expect(manager.install(barWith({ "main.mjs/x": "" }))).rejects.toThrow("already exists");
  await manager.set(BAR, "length", 1);
  await picture().toBe("#.....\n......");
});

it("does not call an app started that has not reached the driver", async () => {
  const { manager, lines } = await open();
  await manager.install(barWith({ "main.mjs": 'console.error("oops"); process.exitCode = 3' }));
  await expect(manager.start(BAR)).rejects.toThrow("has ended with status 3 before it sent");
  await manager.install(barFolder, { command: ["./missing"] });
  await expect(manager.start(BAR)).rejects.toThrow("cannot be started: spawn ./missing ENOENT");
  expect(lines).toEqual(["bar 1.0 is installed", "bar: oops", "bar 1.0 is installed over 1.0"]);

  const impatient = await open({ timeout: 50 });
  await impatient.manager.install(barWith({ "main.mjs": "process.stdin.resume()" }));
  await expect(impatient.manager.start(BAR)).rejects.toThrow("its UID in 50 ms");
});

it("reports an app that ends by itself, and one that no longer starts", async () => {
  const { manager, folder, lines } = await open();
  const flag = JSON.stringify(scratch.write("flag", "0"));
  const head = `if (readFileSync(${flag}, "utf8") === "1") process.exit(1);\n`;
  await manager.install(
    barWith({ "main.mjs": head + program.replace("\ndraw();", "process.exit(7);") }),
  );
  await manager.start(BAR);
  await expect.poll(() => lines.at(-1), { timeout: 60_000 }).toBe("bar has ended with status 7");
  await manager.close();

  scratch.write("flag", "1");
  const second = await open({ folder });
  expect(await second.manager.list()).toMatchObject([{ isRunning: false }]);
  expect(second.lines).toEqual(["bar has ended with status 1 before it sent the driver its UID"]);
});

it("closes while an app is starting, and leaves none of that app's processes", async () => {
  const witness = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void witness.close());
  await once(witness, "listening");
  const stubborn = `process.on("SIGTERM", () => {}); require("node:net").connect(${witness.address().port}, "127.0.0.1")`;
  const main = `import { spawn } from "node:child_process";
    spawn(process.execPath, ["-e", ${JSON.stringify(stubborn)}], { stdio: "inherit" });`;
  const { manager } = await open({ timeout: 600_000 });
  await manager.install(barWith({ "main.mjs": main }));
  const refused = expect(manager.start(BAR)).rejects.toThrow("the manager is closed");
  const [socket] = await once(witness, "connection");
  await Promise.all([once(socket.resume(), "end"), manager.close(), refused]);
});

it.each([
  [{ type: "instal" }, 'there is no order "instal"; did you mean "install"?'],
  [{ type: "start" }, 'start needs a text as its "id"'],
  [{ type: "start", id: BAR, now: true }, 'start has no field "now"; expected id'],
  [{ type: "stop", id: "org.example.baz" }, `did you mean "${BAR}"?`],
  [{ type: "set", id: BAR, name: "length", value: "5" }, 'expected a number, found "5"'],
  [{ type: "set", id: BAR, name: "uid", value: "x" }, "uid: the app has no such property"],
  [{ type: "install", path: barFolder, command: "node x" }, "a command is a list of texts"],
])("refuses the order %j", async (order, message) => {
  const { manager } = await open();
  await manager.apply({ type: "install", path: barFolder });
  await expect(manager.apply(order)).rejects.toThrow(message);
});

describeWith(["java"], "an app in Java", () => {
  it("is installed from its jar, and reads its properties and its input", async () => {
    const source = scratch.write(
      "Main.java",
      `import java.io.*; import java.util.*;
       public class Main { public static void main(String[] args) throws Exception {
         var all = new Properties(); all.load(new FileInputStream(args[0]));
         var socket = new java.net.Socket("localhost", Integer.parseInt(System.getenv("FLIPDOTS_PORT")));
         var out = new DataOutputStream(socket.getOutputStream());
         out.write(5); out.writeUTF(all.getProperty("uid"));
         for (var lines = new Scanner(System.in); ; all.load(new StringReader(lines.nextLine()))) {
           out.write(0); out.writeInt(Integer.parseInt(all.getProperty("length"))); out.writeInt(1);
           if (!lines.hasNextLine()) return; } } }`,
    );
    scratch.write("def.yml", definition);
    execFileSync("javac", [source]);
    execFileSync("jar", ["cfe", "bar.jar", "Main", "Main.class", "def.yml"], {
      cwd: scratch.folder,
    });
    const { manager, picture } = await open();
    await manager.install(readFileSync(scratch.path("bar.jar")));
    await manager.start(BAR);
    await manager.set(BAR, "length", 5);
    await picture().toBe("......\n...#.#");
  });
});

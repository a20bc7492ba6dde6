import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, truncateSync } from "node:fs";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { readApp } from "@vm/flipdots-protocol/node";
import { assemble, Playlist } from "@vm/violet-vm";
import { listen } from "@vm/violet-vm/node";
import { zipSync } from "fflate";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { checkLimits } from "./check.js";

const scratch = scratchFolder();
const DEFINITION = "packages/protocols/flipdots-protocol/examples/bar/def.yml";
const definition = readFileSync(DEFINITION);

checkLimits("Serving", {
  "Bytes of a file for `vm serve`": [
    2 ** 24,
    (n) => {
      const path = scratch.write("large.bin", Uint8Array.of(0x7f, 0xff));
      truncateSync(path, n);
      // The second file ends the command once the first has been read.
      const { stderr } = vm(["serve", path, scratch.write("empty", "")]);
      if (!stderr.includes("the file is empty")) throw new Error(stderr);
    },
    /larger than 16 MiB/,
  ],
  "Connections to a server of rabbits": [
    256,
    async (n) => {
      const server = await listen(async () => new Response("hello"), { timeout: 600_000 });
      const ask = (socket) => text(socket.end("GET / HTTP/1.0\r\n\r\n")).catch(() => "");
      try {
        const sockets = [];
        while (sockets.length < n) {
          sockets.push(connect(server.port, "127.0.0.1").on("error", () => undefined));
          await once(sockets.at(-1), "connect");
        }
        if (!(await ask(sockets.at(-1))).endsWith("hello")) throw new Error("the newest is lost");
        if (!(await ask(sockets[0])).endsWith("hello")) throw new Error("the oldest is dropped");
      } finally {
        await server.close();
      }
    },
    /the oldest is dropped/,
  ],
  "Rabbits that a server remembers": [
    10_000,
    (n) => {
      const { respond } = new Playlist([{ name: "a", program: assemble(" nop\n end") }]);
      const poll = (index) => respond({ serial: String(index).padStart(12, "0"), running: 1 });
      for (let index = 0; index < n; index++) poll(index);
      if (poll(0)) throw new Error("the first is forgotten");
    },
    /forgotten/,
  ],
  "Bytes of a FlipApp": [
    2 ** 28,
    (n) => {
      mkdirSync(scratch.path("app"), { recursive: true });
      cpSync(DEFINITION, scratch.path("app/def.yml"));
      truncateSync(scratch.write("app/main", ""), n - definition.length);
      readApp(scratch.path("app"));
    },
    /more than 268435456 bytes/,
  ],
  "Files of a FlipApp": [
    20_000,
    (n) => {
      const rest = Array.from({ length: n - 1 }, (_, index) => [`f${index}`, new Uint8Array()]);
      const files = { "def.yml": definition, ...Object.fromEntries(rest) };
      readApp(zipSync(files, { level: 0 }), { command: ["true"] });
    },
    /more than 20000 files/,
  ],
});

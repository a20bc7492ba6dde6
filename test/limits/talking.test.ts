import * as deltarobot from "@vm/deltarobot-protocol";
import * as term from "@vm/erlang-term";
import * as flipdots from "@vm/flipdots-protocol";
import { linkTo } from "@vm/link";
import { readDump } from "@vm/link/dump";
import { connectTcp, listenTcp } from "@vm/link/node";
import * as loader from "@vm/serial-loader";
import { scratchFolder } from "#testing/scratch";
import { checkLimits, command } from "./check.js";

const scratch = scratchFolder();
const greeter = {
  connect(host) {
    host.write(Uint8Array.of(1));
    return { write() {}, close() {} };
  },
};

checkLimits("Talking", {
  "Bytes of a FlipDots UID": [
    32_767,
    (n) => flipdots.encode({ type: "uid", uid: "a".repeat(n) }),
    /uid/,
  ],
  "Dots of a FlipDots display": [
    2 ** 20,
    (n) => new flipdots.Frame({ width: n, height: 1 }),
    /dots/,
  ],
  "Data bytes of a deltarobot frame": [
    32,
    (n) => deltarobot.encode({ type: "home", extra: new Uint8Array(n) }, "host"),
    /extra/,
  ],
  "Bytes of a serial loader's packet": [
    255,
    (n) => loader.encode({ type: "send-data", data: new Uint8Array(n - 3) }, "host"),
    /data/,
  ],
  "Bytes of an Erlang packet": [
    2 ** 26,
    (n) => {
      const packet = term.createEncoder({ packet: 4 }).encode(new Uint8Array(n - 6));
      const [result] = term.createDecoder({ packet: 4, binaries: "bytes" }).push(packet);
      if (result instanceof Error) throw result;
    },
    /past the limit/,
  ],
  "Replies that a host leaves unread": [
    2 ** 20,
    async (n) => {
      const replies = [new Uint8Array(n), new Uint8Array(1)];
      const link = linkTo({
        connect: (host) => ({
          write() {
            for (const reply of replies) host.write(reply);
            host.close();
          },
          close() {},
        }),
      });
      await link.write(Uint8Array.of(1));
      let size = 0;
      for (let bytes = await link.read(); bytes; bytes = await link.read()) size += bytes.length;
      if (size <= n) throw new Error("it hung up");
    },
    /hung up/,
  ],
  "Connections to a simulator": [
    1024,
    async (n) => {
      const listener = await listenTcp(greeter, { port: 0 });
      try {
        for (let count = 0; count < n; count++) {
          const link = await connectTcp(listener);
          if (!(await link.read())) throw new Error("it hung up");
        }
      } finally {
        await listener.close();
      }
    },
    /hung up|ECONNRESET/,
  ],
  "Bytes that a dump expands to": [
    2 ** 28,
    (n) => {
      const offset = (at) => at.toString(16).padStart(8, "0");
      const row = (at, count) => `${offset(at)}  ${"00 ".repeat(count)} |${".".repeat(count)}|`;
      const last = (n - 1) & ~15;
      readDump([row(0, 16), "*", row(last, n - last), offset(n)].join("\n"));
    },
    /more than 268435456 bytes/,
  ],
  "A line of `vm encode`": [
    2 ** 26,
    (n) =>
      command(
        "encode",
        "-s",
        "deltarobot",
        "--from",
        "host",
        scratch.write("a.json", '{"type": "home"}'.padEnd(n)),
      ),
    /longer than/,
  ],
});

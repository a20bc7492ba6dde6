import { describeIgnored, type Protocol } from "@vm/catalog";
import type { Clock, Device, Link } from "@vm/link";
import { Option } from "commander";
import { oneLine, usageFailure } from "../errors.js";
import { stderr, stdout } from "../io/streams.js";
import { Screen } from "../views/screen.js";
import type { Definition } from "./command.js";
import { connect, defineProtocol, loadProtocol, parsePort, withSerialOptions } from "./protocol.js";
import type { ProtocolOptions, SerialOptions } from "./protocol.js";

interface Options extends ProtocolOptions, SerialOptions {
  stdio?: boolean;
  tcp?: number | true;
  host?: string;
}

const REDRAW_MILLISECONDS = 100;
/** A parent that never reads standard error would otherwise see the device stop when that is full. */
const MOST_REASONS_PRINTED = 100;
const REASONS_ON_SCREEN = 5;

/** The device's timers must not keep the process alive once its link has ended. */
const backgroundClock: Clock = {
  now: () => performance.now(),
  after(delay, callback) {
    const timer = setTimeout(callback, Math.min(delay, 2 ** 31 - 1)).unref();
    return () => clearTimeout(timer);
  },
};

export const simulate: Definition = (program) => {
  withSerialOptions(defineProtocol(program, "simulate"))
    .description("be the device, until the input ends or Ctrl-C")
    .addOption(new Option("--stdio", "use standard input and output").conflicts(["tcp", "serial"]))
    .option("--tcp [port]", "listen on a port; 0 picks a free one", parsePort)
    .option("--host <address>", "where to listen (default: 127.0.0.1)")
    .action(async (options: Options) => {
      if (!options.stdio && options.tcp === undefined && options.serial === undefined) {
        throw usageFailure("say where the host is, with --stdio, --tcp or --serial");
      }
      const { protocol, own } = await loadProtocol("simulate", options);
      const simulation = protocol.simulate(backgroundClock, own);
      const screen = new Screen(stderr);
      let reasons: string[] = [];
      let count = 0;
      simulation.onIgnored((ignored) => {
        const reason = `${++count}. ${describeIgnored(ignored)}`;
        if (stderr.isTerminal) reasons = [...reasons, reason].slice(-REASONS_ON_SCREEN);
        else if (count <= MOST_REASONS_PRINTED) stderr.line(oneLine(reason));
        else if (count === MOST_REASONS_PRINTED + 1)
          stderr.line("further reasons are only counted");
      });
      const draw = (): void => {
        if (stderr.isTerminal) screen.draw([...simulation.describe(), ...reasons]);
      };
      const timer = setInterval(draw, REDRAW_MILLISECONDS).unref();
      try {
        await serveUntilStopped(simulation.device, protocol, options);
      } finally {
        clearInterval(timer);
      }
      draw();
      if (count > MOST_REASONS_PRINTED) stderr.line(`${count} in all were ignored or refused`);
      simulation.finish?.();
    });
};

async function serveUntilStopped(
  device: Device,
  protocol: Protocol,
  options: Options,
): Promise<void> {
  const stopped = new Promise((resolve) =>
    process.once("SIGINT", resolve).once("SIGTERM", resolve),
  );
  const { tcp, host, serial, baud } = options;
  if (tcp !== undefined) {
    const port = tcp === true ? protocol.port : tcp;
    if (port === undefined)
      throw usageFailure(`${options.system.id} has no usual port, so name one`);
    const listener = await (await import("@vm/link/node")).listenTcp(device, { host, port });
    stderr.line(`listening on ${listener.host}:${listener.port}`);
    await stopped;
    await listener.close();
    return;
  }
  const { serve, toLink } = await import("@vm/link");
  const link = options.stdio
    ? withStdout(toLink(process.stdin))
    : await connect({ serial, baud }, protocol);
  if (serial !== undefined) stderr.line(`listening on ${serial}`);
  void stopped.then(() => link.close());
  await serve(device, link);
}

function withStdout(input: Link): Link {
  return {
    read: () => input.read(),
    async write(bytes) {
      stdout.write(bytes);
      if (stdout.isClosed) await input.close();
    },
    close: () => input.close(),
  };
}

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Source, SourceError } from "@vm/asm";
import { Client, defaultsOf, parseProperties, PORT } from "@vm/flipdots-protocol";
import type { Definition, Frame, Values } from "@vm/flipdots-protocol";
import { connectTcp } from "@vm/link/node";

/** A FlipApp. */
export interface FlipApp {
  /** Its properties. */
  definition: Definition;
  /** Paints the frame: at the start, whenever a property changes, and at each interval. */
  draw(frame: Frame, values: Values): void;
  /** The milliseconds between two drawings of an app that moves. Default: it does not. */
  interval?: number;
}

/**
 * Runs this process as a FlipApp, until its standard input ends or the driver hangs up. Its first
 * argument is its `.properties` file. `FLIPDOTS_HOST` and `FLIPDOTS_PORT` say where the driver is,
 * if not at 127.0.0.1:44000.
 */
export async function runFlipApp(app: FlipApp): Promise<void> {
  const { definition, interval } = app;
  const path = process.argv.at(2);
  if (path === undefined) throw new Error("a FlipApp takes the path of its .properties file");
  const { uid, ...given } = parseProperties(new Source(readFileSync(path), path), definition);
  if (typeof uid !== "string") throw new Error(`${path}: "uid" is missing`);
  const values = { ...defaultsOf(definition), ...given };
  const address = {
    host: process.env.FLIPDOTS_HOST,
    port: Number(process.env.FLIPDOTS_PORT ?? PORT),
  };
  const client = await Client.connect(await connectTcp(address), { uid, timeout: 10_000 });

  const lines = createInterface({ input: process.stdin });
  const ended = new Promise<void>((resolve) => lines.on("close", resolve));
  client.on("close", () => lines.close());
  let isSending = false;
  function redraw(): void {
    app.draw(client.frame, values);
    isSending = true;
    client.draw().then(
      () => (isSending = false),
      () => lines.close(),
    );
  }

  lines.on("line", (line) => {
    Object.assign(values, readChanges(line, definition));
    redraw();
  });
  // A driver that lags costs frames, not memory.
  const timer =
    interval === undefined ? undefined : setInterval(() => isSending || redraw(), interval);
  try {
    redraw();
    await ended;
    await client.flush().catch(() => undefined);
  } finally {
    clearInterval(timer);
    lines.close();
    await client.close();
  }
}

/** A wrong line is reported, and changes nothing. */
function readChanges(line: string, definition: Definition): Values {
  try {
    const entries = Object.entries(parseProperties(new Source(line, "<stdin>"), definition));
    const fixed = entries.find(
      ([key]) => !definition.properties.some(({ name, dynamic }) => dynamic && name === key),
    );
    if (!fixed) return Object.fromEntries(entries);
    console.error(`<stdin>: ${JSON.stringify(fixed[0])} is not a dynamic property`);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    console.error(error.message);
  }
  return {};
}

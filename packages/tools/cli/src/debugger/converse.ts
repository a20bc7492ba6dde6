import { createInterface } from "node:readline";
import { isatty } from "node:tty";
import { suggest } from "@vm/asm";
import { DebugError } from "@vm/debug";
import { ClosedPipe, Failure, usageFailure } from "../errors.js";
import { stderr, stdout } from "../io/streams.js";
import { Status } from "../status.js";
import { formatTable } from "../views/table.js";
import { verb, VERBS, type Desk } from "./verbs.js";

const KNOWN = [...VERBS, verb("help h ?", "", "show this", showHelp)];
const QUIT = ["quit", "q", "exit"];

function showHelp(): void {
  const rows = KNOWN.map(({ names: [name, ...others], usage, help }) => [
    `${name} ${usage}`,
    others.join(" "),
    help,
  ]);
  stdout.writeAll(formatTable([...rows, [QUIT[0], QUIT.slice(1).join(" "), "leave"]]));
}

/** Obeys commands until they end. A script that holds a wrong one ends with a usage status. */
export async function converse(desk: Desk): Promise<Status> {
  const terminal = isatty(0) && stdout.isTerminal;
  const output = terminal ? process.stdout : undefined;
  const lines = createInterface({ input: process.stdin, output, terminal, prompt: "(vm) " });
  lines.on("SIGINT", () => desk.session.interrupt() || lines.close());
  let status = Status.Success;
  let last = "";
  try {
    desk.screen.place();
    lines.prompt();
    for await (const line of lines) {
      const command = line.replace(/#.*/, "").trim();
      // At a terminal an empty line repeats the last command.
      if (command || !terminal) last = command;
      const [name] = last.split(/\s/);
      if (QUIT.includes(name.toLowerCase())) break;
      const isObeyed = !name || (await obey(desk, name, last.slice(name.length).trim()));
      if (!isObeyed && !terminal) status = Status.BadUsage;
      if (stdout.isClosed) break;
      if (terminal) lines.prompt();
    }
  } catch (error) {
    if (!(error instanceof ClosedPipe)) throw error;
  } finally {
    lines.close();
  }
  return status;
}

async function obey(desk: Desk, name: string, rest: string): Promise<boolean> {
  try {
    const found = KNOWN.find(({ names }) => names.includes(name.toLowerCase())) ?? refuse(name);
    const operands = found.pattern.exec(rest)?.slice(1);
    if (!operands) throw usageFailure(`expected "${`${found.names[0]} ${found.usage}`.trim()}"`);
    await found.run(desk, operands);
    return true;
  } catch (error) {
    const failure = error instanceof DebugError ? usageFailure(error.message) : error;
    if (!(failure instanceof Failure)) throw error;
    stderr.line(failure.message);
    return false;
  }
}

function refuse(name: string): never {
  const guess = suggest(
    name,
    KNOWN.map(({ names }) => names[0]),
  );
  throw usageFailure(
    `unknown command "${name}"; ${guess ? `did you mean "${guess}"?` : 'try "help"'}`,
  );
}

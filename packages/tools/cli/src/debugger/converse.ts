import { createInterface } from "node:readline";
import { isatty } from "node:tty";
import { suggest } from "@vm/asm";
import { Failure, usageFailure } from "../errors.js";
import { stderr, stdout } from "../io/streams.js";
import { Status } from "../status.js";
import { formatTable } from "../views/table.js";
import type { Session } from "./session.js";

interface Verb {
  names: string[];
  /** Its words, each in brackets if it may be left out. */
  operands: string;
  help: string;
  run(session: Session, words: (string | undefined)[]): Promise<void> | void;
}

const VERBS: Verb[] = [
  verb("step s", "[N]", "run N instructions", (session, [count]) => session.step(count)),
  verb("continue c", "", "run to a breakpoint or the end", (session) => session.continue()),
  verb("back reverse-step rs", "[N]", "undo N instructions", (session, [count]) =>
    session.back(count),
  ),
  verb("reverse-continue rc", "", "go back to the last breakpoint reached", (session) =>
    session.reverseContinue(),
  ),
  verb(
    "break b",
    "[PLACE]",
    "stop at an address, a label or :LINE; alone, list them",
    (session, [place]) => session.break(place),
  ),
  verb("delete d", "[PLACE]", "remove a breakpoint; alone, all of them", (session, [place]) =>
    session.delete(place),
  ),
  verb("registers regs r", "", "show the registers", (session) => session.registers()),
  verb("state", "", "show the rest of the machine's state", (session) => session.state()),
  verb(
    "memory mem x",
    "PLACE [N]",
    "show N bytes at an address, a label or a register's value",
    (session, [place = "", count]) => session.memory(place, count),
  ),
  verb(
    "disasm list l",
    "[PLACE] [N]",
    "show N instructions with their source lines",
    (session, [place, count]) => session.disasm(place, count),
  ),
  verb("help h ?", "", "show this", showHelp),
];
const QUIT = ["quit", "q", "exit"];

function verb(names: string, operands: string, help: string, run: Verb["run"]): Verb {
  return { names: names.split(" "), operands, help, run };
}

function showHelp(): void {
  const rows = VERBS.map(({ names: [name, ...others], operands, help }) => [
    `${name} ${operands}`,
    others.join(" "),
    help,
  ]);
  stdout.writeAll(formatTable([...rows, [QUIT[0], QUIT.slice(1).join(" "), "leave"]]));
}

/** Obeys commands until they end. A script that holds a wrong one ends with a usage status. */
export async function converse(session: Session): Promise<Status> {
  const terminal = isatty(0) && stdout.isTerminal;
  const output = terminal ? process.stdout : undefined;
  const lines = createInterface({ input: process.stdin, output, terminal, prompt: "(vm) " });
  lines.on("SIGINT", () => session.interrupt() || lines.close());
  let status = Status.Success;
  let last: string[] = [];
  try {
    session.showPlace();
    lines.prompt();
    for await (const line of lines) {
      const words = line.replace(/#.*/, "").split(/\s+/).filter(Boolean);
      // At a terminal an empty line repeats the last command.
      if (words.length > 0 || !terminal) last = words;
      if (QUIT.includes(last.at(0)?.toLowerCase() ?? "")) break;
      if (!(await obey(session, last)) && !terminal) status = Status.BadUsage;
      if (terminal) lines.prompt();
    }
  } finally {
    lines.close();
  }
  return status;
}

async function obey(session: Session, words: string[]): Promise<boolean> {
  if (words.length === 0) return true;
  const [name, ...operands] = words;
  try {
    const found = VERBS.find(({ names }) => names.includes(name.toLowerCase())) ?? refuse(name);
    const expected = found.operands.split(" ").filter(Boolean);
    const fewest = expected.filter((operand) => !operand.startsWith("[")).length;
    if (operands.length < fewest || operands.length > expected.length) {
      throw usageFailure(`expected "${`${found.names[0]} ${found.operands}`.trim()}"`);
    }
    await found.run(session, operands);
    return true;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    stderr.line(error.message);
    return false;
  }
}

function refuse(name: string): never {
  const guess = suggest(
    name,
    VERBS.map(({ names }) => names[0]),
  );
  throw usageFailure(
    `unknown command "${name}"; ${guess ? `did you mean "${guess}"?` : 'try "help"'}`,
  );
}

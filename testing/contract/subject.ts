import { Source } from "@vm/asm";
import { memoryHost } from "@vm/machine";

export const FILE = "subject.txt";

export function withDefaults(given) {
  const defaults = { options: {}, input: "", host: () => ({}), asks: [], steps: 400 };
  return { ...defaults, depth: 1, threads: 1, ...given };
}

export function assemblyOf({ library, source }) {
  return library.assemble(new Source(source, FILE));
}

/**
 * A host that keeps all that it is told. Each callback goes through `around(name, call)`. Output is
 * kept apart from the other calls, since a machine may write it in pieces of any size.
 */
export function listeningHost(subject, around = (_, call) => call()) {
  const { read, write, bytes } = memoryHost(subject.input);
  const calls = [];
  const wrap = ([name, member]) => {
    if (typeof member !== "function") return [name, member];
    const call = (args) => {
      if (name !== "write") calls.push(JSON.stringify([name, args], plain));
      return member(...args);
    };
    return [name, (...args) => around(name, () => call(args))];
  };
  const members = Object.entries({ read, write, event() {}, ...subject.host() });
  const heard = () => ({ output: Buffer.from(bytes()).toString("latin1"), calls: [...calls] });
  return { host: Object.fromEntries(members.map(wrap)), heard };
}

export function start(subject, around = undefined, program = assemblyOf(subject)) {
  const { host, heard } = listeningHost(subject, around);
  return { machine: subject.library.createMachine(program, host, subject.options), host, heard };
}

export function stateOf(machine) {
  return { steps: machine.steps, snapshot: Buffer.from(machine.snapshot()).toString("base64") };
}

export function outcomeOf({ machine, heard }, stop) {
  return { stop, ...stateOf(machine), ...heard() };
}

/** Yields before each of the subject's steps. */
export function* eachStep(subject, machine) {
  for (let stop = machine.run(0); stop.status === "budget" && machine.steps < subject.steps;) {
    yield machine.steps;
    stop = machine.step();
  }
}

function plain(_, value) {
  return typeof value === "bigint" ? String(value) : value;
}

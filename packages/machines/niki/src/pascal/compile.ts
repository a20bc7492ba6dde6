import {
  Diagnostics,
  expressionOf,
  Layout,
  Source,
  type Range,
  type SourceInput,
  type Token,
} from "@vm/asm";
import { emit, emitBranch, emitJump, resultOf, TARGET, type NikiAssembly } from "../emit.js";
import { MOVEMENTS, namesOf, type Instruction, type Register } from "../opcodes.js";
import { indexProcedures } from "./outline.js";
import { parse } from "./parse.js";
import type { Block, Condition, Statement } from "./tree.js";

/** The label of each procedure that can be called, by its name in lower case. */
interface Scope {
  labels: Map<string, string>;
  outer?: Scope;
}

const SWITCH_OFF = ["abschalten", "stop"];
/** Each label repeats the names around it, so without a limit they could be quadratic in the text. */
const LONGEST_LABEL = 2000;
const END = ".end";

/** Compiles Niki's Pascal. Throws a `SourceError` with every error. */
export function compile(input: SourceInput): NikiAssembly {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  // The layout's labels are the compiler's own, so its copy of the source keeps no symbols.
  const layout = new Layout(
    new Source(source.text, source.name, source.firstLine),
    diagnostics,
    TARGET,
  );
  if (source.symbols) indexProcedures(source.text, source.symbols);
  const program = parse(source, diagnostics);
  if (program) new Generator(layout, diagnostics).writeProgram(program);
  const assembled = layout.finish();
  const isOwn = ([name]: [string, unknown]): boolean => !name.startsWith(".");
  return resultOf({
    ...assembled,
    labels: new Map([...assembled.labels].filter(isOwn)),
    symbols: new Map([...assembled.symbols].filter(isOwn)),
  });
}

class Generator {
  readonly #movements = namesOf(MOVEMENTS);
  #labelCount = 0;

  constructor(
    private readonly layout: Layout,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#movements.set("move", "MOV").set("turn_left", "LEFT");
  }

  /** The main block comes first, so that the run starts in it. */
  writeProgram(program: Block): void {
    this.#writeBlock(program, "", undefined, () => {
      if (program.procedures.length > 0) this.#jump(program.end, END);
    });
    this.layout.define(END, program.end);
  }

  #writeBlock(
    { procedures, body }: Block,
    prefix: string,
    outer: Scope | undefined,
    leave: () => void,
  ): void {
    const labels = new Map(
      procedures.map(({ name }) => [name.text.toLowerCase(), prefix + name.text.toLowerCase()]),
    );
    const scope = { labels, outer };
    this.#writeAll(body, scope);
    leave();
    for (const procedure of procedures) {
      const label = prefix + procedure.name.text.toLowerCase();
      if (label.length > LONGEST_LABEL) {
        const what = "a procedure's name, with those of the procedures around it,";
        this.diagnostics.fatal(procedure.name, `${what} has at most ${LONGEST_LABEL} characters`);
      }
      this.layout.define(label, procedure.name);
      this.#writeBlock(procedure, `${label}.`, scope, () =>
        this.#emit(procedure.end, { op: "RET" }),
      );
    }
  }

  #writeAll(statements: Statement[], scope: Scope): void {
    for (const statement of statements) this.#write(statement, scope);
  }

  #write(statement: Statement, scope: Scope): void {
    if (statement.kind === "call") return this.#writeCall(statement.range, scope);
    const { range, condition } = statement;
    const [first, second] = [this.#newLabel(), this.#newLabel()];
    if (statement.kind === "if") {
      this.#branch(condition, false, first);
      this.#writeAll(statement.then, scope);
      if (statement.otherwise.length > 0) this.#jump(range, second);
      this.layout.define(first, range);
      this.#writeAll(statement.otherwise, scope);
    } else {
      this.layout.define(first, range);
      if (statement.kind === "while") this.#branch(condition, false, second);
      this.#writeAll(statement.body, scope);
      if (statement.kind === "while") this.#jump(range, first);
      else this.#branch(condition, false, first);
    }
    this.layout.define(second, range);
  }

  #writeCall(token: Token, innermost: Scope): void {
    const name = token.text.toLowerCase();
    const scopes: Scope[] = [];
    for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) scopes.push(scope);
    const label = scopes.find(({ labels }) => labels.has(name))?.labels.get(name);
    const op = this.#movements.get(name);
    if (label !== undefined) {
      this.diagnostics.symbols?.use(token, name, scopeOf(label));
      this.#emit(token, { op: "PUSH" });
      this.#jump(token, label);
    } else if (op) {
      this.#emit(token, { op });
    } else if (SWITCH_OFF.includes(name)) {
      this.#jump(token, END);
    } else {
      this.diagnostics.unknown(token, "procedure", token.text, this.#namesIn(scopes));
    }
  }

  *#namesIn(scopes: Scope[]): Iterable<string> {
    for (const { labels } of scopes) yield* labels.keys();
    yield* this.#movements.keys();
    yield* SWITCH_OFF;
  }

  /** Jumps if a condition has the value `wanted`. What two registers cannot hold is short-circuited. */
  #branch(condition: Condition, wanted: boolean, label: string): void {
    const { range } = condition;
    if (condition.kind === "not") return this.#branch(condition.operand, !wanted, label);
    if (!("operands" in condition) || condition.operands.every(isSimple)) {
      const [first, ...others] = "operands" in condition ? condition.operands : [condition];
      this.#load(first, "A");
      for (const other of others) {
        this.#load(other, "B");
        this.#emit(other.range, {
          op: "BINE",
          expression: condition.kind === "and" ? "AND" : "OR",
        });
      }
      if (!wanted) this.#emit(range, { op: "BINE", expression: "NOTA" });
      return emitBranch(this.layout, range, expressionOf(label, range));
    }
    const decisive = condition.kind === "or";
    const past = this.#newLabel();
    condition.operands.forEach((operand, at, { length }) => {
      if (at === length - 1) this.#branch(operand, wanted, label);
      else this.#branch(operand, decisive, decisive === wanted ? label : past);
    });
    this.layout.define(past, range);
  }

  #load(condition: Condition, register: Register): void {
    const { range } = condition;
    if (condition.kind === "sensor")
      this.#emit(range, { op: "LD", register, sensor: condition.sensor });
    if (condition.kind === "constant")
      this.#emit(range, { op: "SR", register, value: Number(condition.value) });
    if (condition.kind !== "not") return;
    this.#load(condition.operand, register);
    this.#emit(range, { op: "BINE", expression: `NOT${register}` });
  }

  #emit(range: Range, instruction: Instruction): void {
    emit(this.layout, range, instruction);
  }

  #jump(range: Range, label: string): void {
    emitJump(this.layout, range, expressionOf(label, range));
  }

  #newLabel(): string {
    return `.${this.#labelCount++}`;
  }
}

/** Whether one register is enough for it. */
function isSimple(condition: Condition): boolean {
  return condition.kind === "not" ? isSimple(condition.operand) : !("operands" in condition);
}

/** The procedure that a label such as `outer.inner` is declared in, if any. */
function scopeOf(label: string): string | undefined {
  return label.includes(".") ? label.slice(0, label.lastIndexOf(".")) : undefined;
}

import type { Token } from "@vm/asm";
import { BUILT_IN_SIGNATURES } from "../built-ins.js";
import { checkIndex, checkInstruction } from "../check.js";
import { ITER_FLAGS, type Instruction, type IterFlag, type Match } from "../model.js";
import { describeMisfit, formOf, FORMS, formsOf, OPERATIONS, type Slot } from "../opcodes.js";
import { MAX_SOURCE_NODES } from "./declarations.js";
import { MAX_BYTE, MAX_WORD, tableOf, type PartReader } from "./parts.js";

/** A label's use, which is settled when the code ends. */
interface Use {
  label: Token;
  /** The index of the instruction that jumps. */
  from: number;
  parts: PartReader;
  settle(target: number): void;
}

const LABEL = /[a-z_][\w-]*(?=\s*:)/iy;
const STATEMENTS = /* @__PURE__ */ tableOf([...FORMS.map(({ op }) => op), "fact", "case"]);
const ITER_OPTIONS = /* @__PURE__ */ tableOf([
  ...(Object.keys(ITER_FLAGS) as IterFlag[]),
  "sort",
  "body",
]);
const OPERATION_NUMBERS = /* @__PURE__ */ new Map<string, number>(
  OPERATIONS.map((name, index) => [name, index]),
);

/** Reads the lines of one rule, function or other piece of code. Labels are local to it. */
export class CodeReader {
  readonly code: Instruction[] = [];
  /** Where each instruction starts in the source. */
  readonly offsets: number[] = [];
  readonly #labels = new Map<string, number>();
  readonly #uses: Use[] = [];

  constructor(
    private readonly functions: ReadonlyMap<string, number>,
    /** What an editor calls this piece of code, as the scope of its labels. */
    private readonly scope: string,
  ) {}

  readLine(parts: PartReader): void {
    const { tokens } = parts;
    for (let label = tokens.match(LABEL); label; label = tokens.match(LABEL)) {
      if (this.#labels.has(label.text))
        tokens.fail(label, `the label "${label.text}" is defined twice`);
      this.#labels.set(label.text, this.code.length);
      tokens.diagnostics.symbols?.define(label, label.text, "label", this.scope);
      tokens.expect(":");
    }
    if (tokens.atEnd) return;
    const first = tokens.peek();
    const op = tokens.keyword("instruction", STATEMENTS);
    if (op === "fact") {
      const facts = this.code.at(-1)?.facts ?? tokens.fail(first, "a fact must follow axioms");
      facts.push(parts.axiom());
    } else if (op === "case") {
      this.#readCase(parts, first);
    } else {
      this.offsets.push(first.offset);
      this.#readInstruction(parts, first, { op });
    }
    tokens.end();
  }

  finish(): void {
    for (const use of this.#uses) {
      const { label, from, parts } = use;
      const { diagnostics } = parts.tokens;
      diagnostics.symbols?.use(label, label.text, this.scope, "label");
      const target = this.#labels.get(label.text);
      if (target === undefined)
        diagnostics.unknown(label, "label", label.text, this.#labels.keys());
      else if (target < from) diagnostics.error(label, "a jump cannot go backwards");
      else use.settle(target);
    }
  }

  #readInstruction(parts: PartReader, first: Token, instruction: Instruction): void {
    this.code.push(instruction);
    formsOf(instruction.op)[0].slots.forEach((slot, index) => {
      if (index > 0 && slot !== "cases" && slot !== "filters") parts.tokens.expect(",");
      this.#readSlot(parts, instruction, slot);
    });
    if (instruction.op === "move" && !formOf(instruction)) instruction.op = "move.any";
    if (!formOf(instruction)) parts.refuse(first, describeMisfit(instruction));
    parts.refuse(first, checkInstruction(instruction, parts.program));
  }

  #readSlot(parts: PartReader, instruction: Instruction, slot: Slot): void {
    const { tokens, program } = parts;
    const first = tokens.peek();
    switch (slot) {
      case "predicate":
        instruction.predicate = parts.predicate();
        break;
      case "type":
        instruction.type = parts.typeIndex(MAX_BYTE + 1);
        break;
      case "byte":
        instruction.number =
          first.kind === "name" ? this.#readCallee(parts, instruction) : parts.integer(MAX_BYTE);
        break;
      case "word":
        instruction.number = parts.integer(MAX_WORD);
        break;
      case "operation":
        instruction.number = tokens.keyword("operation", OPERATION_NUMBERS);
        break;
      case "target":
        this.#readJump(parts, (target) => (instruction.target = target));
        break;
      case "iteration":
        this.#readJump(parts, (target) => (instruction.target = target));
        while (tokens.accept(",")) this.#readIterOption(parts, instruction);
        break;
      case "filters":
        instruction.matches = tokens.accept(",") ? tokens.list(() => readMatch(parts)) : [];
        parts.checkLength(first, instruction.matches, "matches");
        break;
      case "call":
        instruction.operands = tokens.list(() => parts.operand());
        parts.checkLength(first, instruction.operands.slice(1), "arguments");
        break;
      case "cases": {
        const size = tokens.accept(",") ? parts.integer(MAX_SOURCE_NODES) : program.nodes.length;
        instruction.cases = new Array<null>(size).fill(null);
        break;
      }
      case "facts":
        instruction.facts = [];
        break;
      default:
        (instruction.operands ??= []).push(parts.operand());
    }
  }

  #readCallee(parts: PartReader, { op }: Instruction): number {
    const { tokens, program } = parts;
    const callees = new Map<string, number>(op === "callf" ? this.functions : []);
    if (op === "call") BUILT_IN_SIGNATURES.forEach(([name], id) => callees.set(name, id));
    else if (op === "calle")
      for (const { name, id } of program.externals) callees.set(name.toLowerCase(), id);
    else if (op !== "callf") tokens.expected("a number");
    const first = tokens.peek();
    const id = tokens.keyword(op === "callf" ? "function" : "external", callees);
    if (op !== "call")
      tokens.diagnostics.symbols?.use(first, first.text.toLowerCase(), undefined, "function");
    if (id > MAX_BYTE) parts.refuse(first, `only numbers up to ${MAX_BYTE} can be called`);
    return id;
  }

  #readIterOption(parts: PartReader, instruction: Instruction): void {
    if (parts.tokens.peek().text === ".") {
      (instruction.matches ??= []).push(readMatch(parts));
      return;
    }
    const option = parts.tokens.keyword("option", ITER_OPTIONS);
    if (option === "sort") instruction.sortBy = parts.integer(MAX_BYTE);
    else if (option === "body") this.#readJump(parts, (target) => (instruction.body = target));
    else (instruction.flags ??= []).push(option);
  }

  #readCase(parts: PartReader, first: Token): void {
    const { tokens } = parts;
    const cases = this.code.at(-1)?.cases ?? tokens.fail(first, "a case must follow select");
    const node = parts.node();
    parts.refuse(first, checkIndex("node", node, cases.length));
    if (cases[node] !== null) parts.refuse(first, `@${node} has a case already`);
    cases[node] = this.code.length;
    tokens.expect(",");
    this.#readJump(parts, (target) => (cases[node] = target), this.code.length);
  }

  #readJump(
    parts: PartReader,
    settle: (target: number) => void,
    from = this.code.length - 1,
  ): void {
    this.#uses.push({ label: parts.tokens.name("a label"), from, parts, settle });
  }
}

function readMatch(parts: PartReader): Match {
  parts.tokens.expect(".");
  const field = parts.integer(MAX_BYTE);
  parts.tokens.expect("=");
  return { field, pattern: parts.pattern() };
}

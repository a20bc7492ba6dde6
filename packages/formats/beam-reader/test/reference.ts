import { flattenList, format } from "@vm/erlang-term";
import { findAtoms, findChunk, OPCODES } from "../src/index.js";

// beam_disasm renames some instructions and reorders their operands. Both sides are brought to
// one form: the instruction's name, then its registers, labels, constants and imports, sorted.

const GROUPED = /^(bif|gc_bif)\d$/;
const TAGGED = ["x", "y", "fr", "f", "atom", "integer", "i", "float", "literal"];

/** Prints a term with each map's keys in order, since Erlang keeps no order of its own. */
function formatSorted(term) {
  const sort = (node) => {
    if (node.type === "map") {
      const entries = node.entries
        .map((entry) => entry.map(sort))
        .map((entry) => [format(entry[0]), entry]);
      entries.sort(([left], [right]) => (left < right ? -1 : 1));
      return { ...node, entries: entries.map(([, entry]) => entry) };
    }
    return node.elements ? { ...node, elements: node.elements.map(sort) } : node;
  };
  return format(sort(term));
}

function theirOperands(term) {
  if (term.type === "atom") return term.value === "nil" ? ["[]"] : [];
  if (term.type === "list") return flattenList(term).elements.flatMap(theirOperands);
  if (term.type !== "tuple") return [];
  const [tag, value, ...more] = term.elements;
  if (tag.value === "tr") return theirOperands(value);
  if (tag.value === "extfunc") return [[value, ...more].map(format).join(":")];
  if (more.length > 0 || !TAGGED.includes(tag.value)) return term.elements.flatMap(theirOperands);
  if (["x", "y", "fr", "f"].includes(tag.value)) return [`${tag.value}${value.value}`];
  return [formatSorted(value)];
}

/** One instruction of `beam_disasm:file`'s result. */
export function describeTheirs(term) {
  if (term.type === "atom") return term.value;
  const [head, ...operands] = term.elements;
  // A local call's label has become a name, and raise has gained a label and a destination.
  if (/^call(_last|_only)?$/.test(head.value)) return head.value;
  if (head.value === "raise") return ["raise", ...theirOperands(operands[1]).sort()].join(" ");
  const isNamed = head.value === "test" || head.value === "arithfbif";
  const name = isNamed ? operands.shift().value : head.value;
  return [name, ...operands.flatMap(theirOperands).sort()].join(" ");
}

const OPERATORS = { fadd: "+/2", fsub: "-/2", fmul: "*/2", fdiv: "//2", fnegate: "-/1" };

function funsIn(term, found = []) {
  if (term.type === "external-fun")
    found.push(`fun ${term.module.value}/${term.name.value}/${term.arity.value}`);
  for (const child of term.elements ?? term.entries?.flat() ?? []) funsIn(child, found);
  return term.tail ? funsIn(term.tail, found) : found;
}

/** The functions of other modules that one instruction of `beam_disasm:file`'s result uses. */
export function callsOfTheirs(term) {
  if (term.type === "atom") return term.value === "send" ? ["call erlang/send/2"] : [];
  const [{ value: op }, first, ...rest] = term.elements;
  const calls = funsIn(term);
  if (op.startsWith("call_ext")) {
    calls.push(
      `call ${rest[0].elements
        .slice(1)
        .map(({ value }) => value)
        .join("/")}`,
    );
  } else if (op === "bif" || op === "gc_bif") {
    calls.push(`call erlang/${first.value}/${flattenList(rest.at(-2)).elements.length}`);
  } else if (op === "arithfbif") {
    calls.push(`call erlang/${OPERATORS[first.value]}`);
  } else if (op.startsWith("apply")) {
    calls.push("call erlang/apply/3");
  }
  return calls;
}

/** Returns a function that describes one instruction of our model. */
export function describerOf(file) {
  const atoms = findAtoms(file).map((value) => format({ type: "atom", value }));
  const literals = findChunk(file, "LitT")?.literals.map(formatSorted);
  const imports = findChunk(file, "ImpT").entries;

  function operands(operand, role) {
    switch (operand.type) {
      case "x":
      case "y":
      case "fr":
        return [`${operand.type}${operand.value}`];
      case "typed":
        return [`${operand.register}${operand.value}`];
      case "label":
        return role === "function" ? [] : [`f${operand.value}`];
      case "atom":
        return [operand.value === 0 ? "[]" : atoms[operand.value - 1]];
      case "integer":
      case "float":
        return [format(operand)];
      case "literal":
        return [literals[operand.value]];
      case "list":
        return operand.value.flatMap((item) => operands(item));
      default: {
        if (role !== "import") return [];
        const { module, name, arity } = imports[operand.value];
        return [`${atoms[module - 1]}:${atoms[name - 1]}:${arity}`];
      }
    }
  }

  return (instruction) => {
    const [, group] = GROUPED.exec(instruction.op) ?? [];
    const roles = group ? undefined : OPCODES[instruction.op][2];
    const texts = instruction.operands.flatMap((operand, index) =>
      operands(operand, roles?.[index]),
    );
    return [group ?? instruction.op, ...texts.sort()].join(" ");
  };
}

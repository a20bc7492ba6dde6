import { decode, encode, findAtoms, findChunk, OPCODES } from "../src/index.js";

/** Reverses a table after its first `fixed` entries, and returns where each index has gone. */
function reverse(table = [], fixed = 0, first = 0) {
  for (const entry of table.splice(fixed).reverse()) table.push(entry);
  return (index) => (index - first < fixed ? index : table.length - 1 + fixed + 2 * first - index);
}

/** The same module with each of its tables in another order, and with other labels and lines. */
export function renumber(bytes) {
  const file = decode(bytes, { except: ["Dbgi"] });
  const entries = (id) => findChunk(file, id)?.entries;
  const { instructions } = findChunk(file, "Code");
  const labelCount = instructions.filter(({ op }) => op === "label").length;
  const strings = findChunk(file, "StrT");
  const locations = findChunk(file, "Line")?.locations ?? [];
  const string = (offset) => offset + 3;
  const moved = {
    atom: reverse(findAtoms(file), 1, 1),
    literal: reverse(findChunk(file, "LitT")?.literals),
    label: (label) => label && labelCount + 1 - label,
  };
  const byRole = {
    import: reverse(entries("ImpT")),
    fun: reverse(entries("FunT")),
    line: reverse(locations, 0, 1),
    bytes: string,
    bits: string,
  };
  const type = reverse(entries("Type"), 1);

  strings.data = Uint8Array.from([1, 2, 3, ...strings.data]);
  for (const location of locations) location.line += 10;
  entries("ExpT").reverse();
  entries("FunT")?.forEach((fun, index) => Object.assign(fun, { index, oldUniq: 7 }));
  for (const entry of ["ImpT", "ExpT", "LocT", "FunT"].flatMap((id) => entries(id) ?? [])) {
    entry.name = moved.atom(entry.name);
    if (entry.module) entry.module = moved.atom(entry.module);
    if (entry.label) entry.label = moved.label(entry.label);
  }

  const move = (operand) => {
    if (operand.type === "list") operand.value.forEach(move);
    else if (operand.type === "typed") operand.typeIndex = type(operand.typeIndex);
    else if (moved[operand.type]) operand.value = moved[operand.type](operand.value);
  };
  for (const { op, operands } of instructions) {
    operands.forEach((operand, index) => {
      move(operand);
      const role = op === "label" ? moved.label : byRole[OPCODES[op][2]?.[index]];
      if (role && operand.type === "unsigned") operand.value = role(operand.value);
    });
    const segments = op === "bs_create_bin" ? operands[5].value : [];
    for (let at = 0; at < segments.length; at += 6) {
      if (findAtoms(file)[segments[at].value - 1] === "string")
        segments[at + 4].value = string(segments[at + 4].value);
    }
  }
  return encode(file);
}

import type { Writer } from "@vm/binary";
import { codeAddress } from "./envelope.js";
import type { CodeItem, Program } from "./model.js";
import { formOf, tokenSet, type Form } from "./tokens.js";

/** Where each part of a program's code goes. */
export interface Layout {
  /** The address of each item, and then that of the end. */
  addresses: number[];
  /** The form of each item that is a token. */
  forms: (Form | undefined)[];
  labels: Map<string, number>;
}

/** As in EdPy, which leaves -128 out. */
const NEAR_REACH = 127;
const FAR_BIT = 0x10;

/** Starts with every branch near, and widens those that do not reach until all do. */
export function layOut(writer: Writer, { generation, events, code }: Program): Layout {
  const set = tokenSet(generation);
  const forms: (Form | undefined)[] = [];
  const indices = new Map<string, number>();
  writer.list("code", code, (_, item) => {
    if ("label" in item) {
      if (indices.has(item.label)) writer.fail(`the label "${item.label}" is defined twice`);
      indices.set(item.label, forms.length);
    }
    const form = "op" in item ? formOf(set, item) : undefined;
    if ("op" in item && !form) {
      if (!set.byMnemonic.has(item.op)) writer.expected("a mnemonic", item.op, "op");
      writer.fail(`${item.op} has no form for these operands`, "operands");
    }
    forms.push(form);
  });

  let near = code.flatMap((item, index) => {
    const operand = "op" in item && forms[index]?.length === 2 ? item.operands[0] : undefined;
    const target = operand?.type === "label" ? indices.get(operand.name) : undefined;
    return target === undefined ? [] : [{ index, target }];
  });
  const sizes = code.map((item, index) => forms[index]?.length ?? sizeOfOther(item));
  const addresses = [codeAddress(generation, events.length)];
  for (let count = -1; count !== near.length;) {
    count = near.length;
    for (let index = 0; index < sizes.length; index++) {
      addresses[index + 1] = addresses[index] + sizes[index];
    }
    near = near.filter(({ index, target }) => {
      if (Math.abs(addresses[target] - addresses[index + 1]) <= NEAR_REACH) return true;
      forms[index] = set.byOpcode[(forms[index]?.opcode ?? 0) | FAR_BIT];
      sizes[index]++;
      return false;
    });
  }
  const labels = new Map(Array.from(indices, ([name, index]) => [name, addresses[index]]));
  return { addresses, forms, labels };
}

function sizeOfOther(item: CodeItem): number {
  return "bytes" in item ? item.bytes.length : 0;
}

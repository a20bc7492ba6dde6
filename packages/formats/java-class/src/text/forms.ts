import { fromHex, toHex } from "@vm/binary";
import { MAX_DEPTH } from "../limits.js";
import type { Line } from "./line.js";

/** One description of a piece of text, which both prints and reads it. */
export interface Form<T> {
  /** Its words, which may be none. */
  print(value: T, printing: Printing): string;
  read(line: Line, reading: Reading): T;
}

/** What printing needs to know beyond a value. */
export interface Printing {
  /** Counts text against the limit of a listing, and returns it. */
  spend(text: string): string;
  /** The label of an offset into the code, or of the end of a range. */
  label(pc: number, isEnd: boolean): string;
  /** Whether a line number or a frame stands before its instruction, and so needs no label. */
  isInline: boolean;
  /** How many bootstrap methods the class has. */
  bootstrapCount: number;
}

/** What reading needs to know beyond a line. */
export interface Reading {
  /** The class that is being assembled. */
  className: string;
  /** Takes a label, and gives its offset. */
  label(line: Line, isEnd: boolean): number;
  /** The offset of the instruction that follows the line. */
  here(line: Line): number;
  /** Takes a bootstrap method, by name or in full, and gives its number. */
  bootstrap(line: Line): number;
  /** How many values enclose the one that is being read. */
  depth: number;
}

/** A form for each field, in the order of the text. */
export type Forms<T> = { [Key in Exclude<keyof T, "kind">]: Form<T[Key]> };

/** For each kind of a union, the forms of its fields or one form for them all. */
export type Cases<T extends { kind: string }> = {
  [Kind in T["kind"]]: Forms<CaseOf<T, Kind>> | Form<Omit<CaseOf<T, Kind>, "kind">>;
};

type CaseOf<T, Kind> = T extends { kind: infer Kinds } ? (Kind extends Kinds ? T : never) : never;

/** Words with spaces between them. Empty ones are left out. */
export function join(...words: string[]): string {
  return words.filter((word) => word !== "").join(" ");
}

/** Fields one after another. A field that reads as undefined is absent. */
export function record<T>(forms: Forms<T>): Form<T> {
  const fields = Object.entries<Form<unknown>>(forms);
  return {
    print: (value, printing) =>
      join(...fields.map(([key, form]) => form.print(value[key as keyof T], printing))),
    read(line, reading) {
      const value: Record<string, unknown> = {};
      for (const [key, form] of fields) {
        const field = form.read(line, reading);
        if (field !== undefined) value[key] = field;
      }
      return value as T;
    },
  };
}

/** The fields of one form, and then those of another. */
export function both<First, Second>(
  first: Form<First>,
  second: Form<Second>,
): Form<First & Second> {
  return {
    print: (value, printing) => join(first.print(value, printing), second.print(value, printing)),
    read: (line, reading) => ({ ...first.read(line, reading), ...second.read(line, reading) }),
  };
}

/** The word of a `kind`, and then that kind's fields. */
export function union<T extends { kind: string }>(what: string, cases: Cases<T>): Form<T> {
  const kinds = Object.keys(cases);
  const forms: Record<string, Form<object>> = {};
  for (const [kind, body] of Object.entries<object>(cases)) {
    forms[kind] = "read" in body ? (body as Form<object>) : record<object>(body);
  }
  return {
    print: (value, printing) => join(value.kind, forms[value.kind].print(value, printing)),
    read(line, reading) {
      const kind = line.keyword(what, kinds);
      return { kind, ...forms[kind].read(line, reading) } as T;
    },
  };
}

/** Items between braces. */
export function list<T>(item: Form<T>): Form<T[]> {
  return {
    print: (items, printing) =>
      join("{", items.map((each) => item.print(each, printing)).join(" "), "}"),
    read(line, reading) {
      const items: T[] = [];
      line.expect("{");
      while (!line.accept("}")) {
        if (line.remaining === 0) line.expect("}");
        items.push(item.read(line, reading));
      }
      return items;
    },
  };
}

/** A form that may hold itself, and so is given late and has a limit on its depth. */
export function nested<T>(formOf: () => Form<T>): Form<T> {
  return {
    print: (value, printing) => formOf().print(value, printing),
    read(line, reading) {
      if (reading.depth === MAX_DEPTH) {
        line.fail(line.last, `values nest more than ${MAX_DEPTH} deep`);
      }
      reading.depth++;
      try {
        return formOf().read(line, reading);
      } finally {
        reading.depth--;
      }
    },
  };
}

/** A value after a fixed word. */
export function after<T>(word: string, form: Form<T>): Form<T> {
  return {
    print: (value, printing) => join(word, form.print(value, printing)),
    read(line, reading) {
      line.expect(word);
      return form.read(line, reading);
    },
  };
}

/** A value after a fixed word, both of which are left out for the value `absent`. */
export function clause<T, Absent>(word: string, form: Form<T>, absent: Absent): Form<T | Absent> {
  return {
    print: (value, printing) =>
      value === absent ? "" : join(word, form.print(value as T, printing)),
    read: (line, reading) => (line.accept(word) ? form.read(line, reading) : absent),
  };
}

/** A value, or a word for null. */
export function orNull<T>(form: Form<T>, word = "none"): Form<T | null> {
  return {
    print: (value, printing) => (value === null ? word : form.print(value, printing)),
    read: (line, reading) => (line.accept(word) ? null : form.read(line, reading)),
  };
}

/** A word that is there for true. */
export function mark(word: string): Form<boolean | undefined> {
  return {
    print: (value) => (value ? word : ""),
    read: (line) => line.accept(word) || undefined,
  };
}

/** One of some words. */
export function oneOf<Name extends string>(what: string, names: readonly Name[]): Form<Name> {
  return { print: (name) => name, read: (line) => line.keyword(what, names) };
}

/** Bytes as one word of hexadecimal digits, or `""` for none. */
export const hex: Form<Uint8Array> = {
  print: (bytes) => toHex(bytes) || '""',
  read(line) {
    const what = "pairs of hexadecimal digits";
    const word = line.next(what);
    return fromHex(word.text) ?? line.expected(what, word);
  },
};

export const label: Form<number> = {
  print: (pc, printing) => printing.label(pc, false),
  read: (line, reading) => reading.label(line, false),
};

/** The two ends of a run of instructions. */
export const codeRange = record<{ start: number; end: number }>({
  start: after("from", label),
  end: after("to", {
    print: (pc, printing) => printing.label(pc, true),
    read: (line, reading) => reading.label(line, true),
  }),
});

/** The instruction that follows the line, unless `at` names another. */
export const place: Form<number> = {
  print: (pc, printing) => (printing.isInline ? "" : `at ${printing.label(pc, false)}`),
  read: (line, reading) => (line.accept("at") ? reading.label(line, false) : reading.here(line)),
};

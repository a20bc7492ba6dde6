import type { FileLayout, SymbolicName } from "../model/index.js";
import { compareText } from "../names.js";
import type { Directory } from "./directory.js";
import type { Input } from "./input.js";
import { PoolReader } from "./pool.js";

/** The three parts of the constant data pool. */
export type DataPool = Record<"strings" | "fields" | "methods", PoolReader<string>>;

export function readDataPool(input: Input, directory: Directory): DataPool {
  const strings = input.u32("stringCount");
  const fields = input.u32("descriptorCount");
  const methods = input.u32("methodDescriptorCount");
  const part = (what: string): PoolReader<string> => new PoolReader(`${what} in the data pool`);
  const pool = {
    strings: part("a string"),
    fields: part("a descriptor"),
    methods: part("a method descriptor"),
  };
  pool.strings.read(input, "strings", strings, 2, () => input.string());
  pool.fields.read(input, "descriptors", fields, 1, () => directory.readDescriptor(input, true));
  // A field's descriptor need only be in the pool, so it may be a part of a method's.
  pool.methods.read(input, "methodDescriptors", methods, 2, () =>
    directory.readMethodType(input, (offset, type) => pool.fields.include(offset, type)),
  );
  return pool;
}

/** Reads the whole section, which may point only at the starts of the pool's entries. */
export function readSymbolicData(input: Input, directory: Directory, pool: DataPool): FileLayout {
  const { packageCount, classCount, internalClassCount, fieldCount, methodCount } =
    directory.header;
  const readName = (): string => pool.strings.use(input, input.fileOffset("name"));

  /** Each name must follow the one before, except the first external class. */
  const readOrdered = (table: string, length: number, nameOf: (at: number) => string): string[] =>
    Array.from({ length }, (_, index) =>
      input.field(`${table}[${index}]`, () => {
        readName();
        const isFirst = index === 0 || (table === "classes" && index === internalClassCount);
        if (isFirst || compareText(nameOf(index - 1), nameOf(index)) < 0) return nameOf(index);
        const reason = `the name must sort after that of ${table}[${index - 1}]`;
        return input.fail("invalid", reason, input.offset - 4);
      }),
    );
  const readMembers = (table: "fields" | "methods", count: number): SymbolicName[] =>
    input.list(table, count, 8, () => {
      const name = readName();
      const descriptor = pool[table].use(input, input.fileOffset("descriptor"));
      input.charge(name.length + descriptor.length);
      return { name, descriptor };
    });

  input.list("externalPackages", classCount - internalClassCount, 2, () => input.u16());
  input.align(4);
  const packages = readOrdered("packages", packageCount, (index) => directory.packageName(index));
  const classes = readOrdered("classes", classCount, (index) => directory.className(index));
  return {
    packages,
    classes: classes.slice(internalClassCount),
    fields: readMembers("fields", fieldCount),
    methods: readMembers("methods", methodCount),
    strings: pool.strings.layout,
    descriptors: pool.fields.layout,
    methodDescriptors: pool.methods.layout,
  };
}

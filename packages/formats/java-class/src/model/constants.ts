/** A constant with every index resolved. The model holds these wherever the file has an index. */
export type Constant =
  | TextConstant
  | NumberConstant
  | NamedConstant
  | MemberConstant
  | NameAndTypeConstant
  | MethodHandleConstant
  | MethodTypeConstant
  | DynamicConstant;

/** A `java.lang.String`, or the bare text that other constants are made of. */
export interface TextConstant {
  /** Its tag. */
  kind: "String" | "Utf8";
  /** The text. It may hold NUL and halves of surrogate pairs. */
  value: string;
}

/** A number of any width. */
export type NumberConstant = IntegerConstant | LongConstant | FloatConstant;

/** An `int`, which also stands for the narrower types. */
export interface IntegerConstant {
  /** Its tag. */
  kind: "Integer";
  /** The signed number. */
  value: number;
}

/** A `long`. */
export interface LongConstant {
  /** Its tag. */
  kind: "Long";
  /** The signed number. */
  value: bigint;
}

/** A `float` or a `double`. */
export interface FloatConstant {
  /** Its tag. */
  kind: "Float" | "Double";
  /** The number. */
  value: number;
  /** All the bits of a NaN other than Java's own. Ignored unless `value` is NaN. */
  nanBits?: bigint;
}

/** A class, a module or a package. */
export interface NamedConstant {
  /** Its tag. */
  kind: "Class" | "Module" | "Package";
  /** Such as `java/lang/Object`. An array class is named by its descriptor. */
  name: string;
}

/** A field or a method of some class. */
export interface MemberConstant {
  /** Its tag. */
  kind: "Fieldref" | "Methodref" | "InterfaceMethodref";
  /** The class in which the search for it starts. */
  owner: string;
  /** Its name. */
  name: string;
  /** Its type, such as `(I)V`. */
  descriptor: string;
}

/** A field or a method, apart from any class. */
export interface NameAndTypeConstant {
  /** Its tag. */
  kind: "NameAndType";
  /** Its name. */
  name: string;
  /** Its type. */
  descriptor: string;
}

/** What a method handle does with its member. */
export type ReferenceKind =
  | `${"get" | "put"}${"Field" | "Static"}`
  | `invoke${"Virtual" | "Static" | "Special" | "Interface"}`
  | "newInvokeSpecial";

/** A `java.lang.invoke.MethodHandle`. */
export interface MethodHandleConstant {
  /** Its tag. */
  kind: "MethodHandle";
  /** What the handle does with its member. */
  referenceKind: ReferenceKind;
  /** The field or method that the handle refers to. */
  reference: MemberConstant;
}

/** A `java.lang.invoke.MethodType`. */
export interface MethodTypeConstant {
  /** Its tag. */
  kind: "MethodType";
  /** The type. */
  descriptor: string;
}

/** A value or a call site that a bootstrap method computes. */
export interface DynamicConstant {
  /** Its tag. */
  kind: "Dynamic" | "InvokeDynamic";
  /** The position of its method in the `BootstrapMethods` attribute. */
  bootstrap: number;
  /** The name that is passed to the bootstrap method. */
  name: string;
  /** Its type. */
  descriptor: string;
}

/** Entries by index. Index 0 is null, and so is the one after a `Long` or a `Double`. */
export type ConstantPool = (PoolEntry | null)[];

/** An entry of the pool as it is stored. `resolveConstant` follows its indexes. */
export type PoolEntry = (ValueEntry | LinkEntry) & {
  /** For an entry equal to an earlier one: which uses of their value, counted from 0, name this. */
  uses?: number[];
};

/** An entry that holds a value of its own. */
export type ValueEntry = (TextEntry | NumberConstant) & {
  /** The value as it was decoded. Uses find the entry by it, so an edit of `value` changes them all. */
  original?: string | number | bigint;
};

/** Text in the pool. */
export interface TextEntry {
  /** Its tag. `Unicode` is the UTF-16 form of 1995. */
  kind: "Utf8" | "Unicode";
  /** The text. */
  value: string;
  /** Its bytes, if they are not the usual ones. Ignored once they no longer spell `value`. */
  spelling?: Uint8Array;
}

/** An entry that is made of other entries, with the fields that the specification gives it. */
export type LinkEntry =
  | { kind: "Class" | "Module" | "Package"; nameIndex: number }
  | { kind: "String"; stringIndex: number }
  | { kind: MemberConstant["kind"]; classIndex: number; nameAndTypeIndex: number }
  | { kind: "NameAndType"; nameIndex: number; descriptorIndex: number }
  | { kind: "MethodHandle"; referenceKind: ReferenceKind; referenceIndex: number }
  | { kind: "MethodType"; descriptorIndex: number }
  | { kind: DynamicConstant["kind"]; bootstrap: number; nameAndTypeIndex: number };

import type { Attribute } from "./attributes.js";
import type { ConstantPool } from "./constants.js";

/** What a class declares. `readOutline` returns it, and a {@link ClassFile} is one too. */
export interface ClassOutline {
  /** 45 for Java 1.1 and before, up to 69 for Java 25. */
  majorVersion: number;
  /** 65535 marks the use of preview features. */
  minorVersion: number;
  /** Bits of `AccessFlags`, and any others that the file sets. */
  accessFlags: number;
  /** Such as `java/util/Map$Entry`. */
  name: string;
  /** Null for `java/lang/Object` and for a module. */
  superclass: string | null;
  /** The interfaces that it implements or extends directly. */
  interfaces: string[];
  /** The positions of zeros in the table of interfaces, which the 1995 layout allows. */
  interfaceGaps?: number[];
  /** Its own fields. */
  fields: MemberOutline[];
  /** Its own methods. */
  methods: MemberOutline[];
}

/** The declaration of a field or a method. */
export interface MemberOutline {
  /** Bits of `AccessFlags`, and any others that the file sets. */
  accessFlags: number;
  /** Its name. A constructor is `<init>`. */
  name: string;
  /** Its type, such as `[I` or `(Ljava/lang/String;)V`. */
  descriptor: string;
}

/** A whole class file. `decode` returns it. */
export interface ClassFile extends ClassOutline {
  /** Its own fields. */
  fields: Member[];
  /** Its own methods. */
  methods: Member[];
  /** Its attributes, in the file's order. */
  attributes: Attribute[];
  /** The entries that `encode` starts from, adding what else it needs. Empty for a new class. */
  constantPool: ConstantPool;
  /** Bytes after the class. The JVM refuses them, so only `decode` with `warnings` keeps them. */
  trailing?: Uint8Array;
}

/** A field or a method. */
export interface Member extends MemberOutline {
  /** Its attributes, in the file's order. */
  attributes: Attribute[];
}

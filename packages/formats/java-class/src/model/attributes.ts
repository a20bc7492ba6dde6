import type { Annotation, ElementValue, TypeAnnotation } from "./annotations.js";
import type { Constant, MethodHandleConstant, NameAndTypeConstant } from "./constants.js";
import type { CodeRange, Instruction } from "./instructions.js";

/** An attribute. Its `kind` is its name in the file, or `raw`. */
export type Attribute =
  | {
      [Kind in keyof AttributeFields]: { kind: Kind } & AttributeFields[Kind];
    }[keyof AttributeFields]
  | RawAttribute;

/** The attribute of one kind, such as `AttributeOf<"Code">`. */
export type AttributeOf<Kind extends Attribute["kind"]> = Extract<Attribute, { kind: Kind }>;

/** An attribute that is unknown, is not known in its place, is damaged, or was not to be decoded. */
export interface RawAttribute {
  /** Marks it as raw. */
  kind: "raw";
  /** Its name in the file. */
  name: string;
  /** Its content. */
  data: Uint8Array;
  /** Present if the attribute is raw because it is damaged. */
  damage?: Damage;
}

/**
 * Why an attribute could not be decoded. Its data may hold indexes into the pool, so `encode`
 * refuses it once those would name other constants.
 */
export interface Damage {
  /** What was expected and what was found. */
  reason: string;
  /** The length of the pool that the attribute was read with. */
  poolLength: number;
  /** A checksum of those entries of that pool which the attribute's data could name. */
  poolChecksum: number;
}

/** The fields of each known attribute, by its name. */
export interface AttributeFields {
  /** The default of an annotation's element. */
  AnnotationDefault: { value: ElementValue };
  /** What computes each dynamic constant and call site. */
  BootstrapMethods: { methods: { handle: MethodHandleConstant; arguments: Constant[] }[] };
  /** From `javac -Xjcov`: the source of ranges of code. A position is `line << 10 | column`. */
  CharacterRangeTable: { ranges: (CodeRange & { from: number; to: number; flags: number })[] };
  /** A method's body. */
  Code: Code;
  /** From `javac -Xjcov`: when the class was compiled. */
  CompilationID: { id: string };
  /** The value of a constant field. */
  ConstantValue: { constant: Constant };
  /** Marks a class or member as deprecated. It has no content. */
  Deprecated: object;
  /** Where a local or anonymous class is declared. `method` is null in an initializer. */
  EnclosingMethod: { class: string; method: NameAndTypeConstant | null };
  /** A method's `throws` clause. */
  Exceptions: { classes: string[] };
  /** The nested classes that the class declares or uses. */
  InnerClasses: { classes: InnerClass[] };
  /** The instructions at which source lines start. */
  LineNumberTable: { lines: { pc: number; line: number }[] };
  /** The names and types of local variables. */
  LocalVariableTable: {
    variables: (CodeRange & { name: string; descriptor: string; local: number })[];
  };
  /** The generic types of local variables. */
  LocalVariableTypeTable: {
    variables: (CodeRange & { name: string; signature: string; local: number })[];
  };
  /** The names of a method's parameters. */
  MethodParameters: { parameters: { name: string | null; accessFlags: number }[] };
  /** The declaration of a module. */
  Module: ModuleDeclaration;
  /** From the JDK's tools: the hashes of the modules that are tied to this one. */
  ModuleHashes: { algorithm: string; hashes: { module: string; hash: Uint8Array }[] };
  /** A module's entry point. */
  ModuleMainClass: { class: string };
  /** All of a module's packages. */
  ModulePackages: { packages: string[] };
  /** From the JDK's tools: whether a module is resolved by default, and with which warning. */
  ModuleResolution: { flags: number };
  /** From the JDK's tools: the platform that a module is for. */
  ModuleTarget: { platform: string | null };
  /** The class whose nest this one is in. */
  NestHost: { class: string };
  /** The other classes of this one's nest. */
  NestMembers: { classes: string[] };
  /** The subclasses of a sealed class. */
  PermittedSubclasses: { classes: string[] };
  /** The components of a record. */
  Record: { components: { name: string; descriptor: string; attributes: Attribute[] }[] };
  /** Annotations that reflection does not see. */
  RuntimeInvisibleAnnotations: { annotations: Annotation[] };
  /** For each parameter, the annotations that reflection does not see. */
  RuntimeInvisibleParameterAnnotations: { parameters: Annotation[][] };
  /** Annotations of types that reflection does not see. */
  RuntimeInvisibleTypeAnnotations: { annotations: TypeAnnotation[] };
  /** Annotations that reflection sees. */
  RuntimeVisibleAnnotations: { annotations: Annotation[] };
  /** For each parameter, the annotations that reflection sees. */
  RuntimeVisibleParameterAnnotations: { parameters: Annotation[][] };
  /** Annotations of types that reflection sees. */
  RuntimeVisibleTypeAnnotations: { annotations: TypeAnnotation[] };
  /** A generic type. */
  Signature: { signature: string };
  /** Text for debuggers, usually a map to the source of another language. */
  SourceDebugExtension: { text: string };
  /** The source's file name. */
  SourceFile: { name: string };
  /** From `javac -Xjcov`: when the source was last changed. */
  SourceID: { id: string };
  /** Java ME's forerunner of `StackMapTable`. */
  StackMap: { frames: { pc: number; locals: VerificationType[]; stack: VerificationType[] }[] };
  /** The types that the verifier expects where control flow joins. */
  StackMapTable: { frames: StackMapFrame[] };
  /** Marks a class or member that the compiler added. It has no content. */
  Synthetic: object;
}

/** A method's body. */
export interface Code {
  /** The most slots that the operand stack needs. */
  maxStack: number;
  /** The slots of local variables, parameters included. */
  maxLocals: number;
  /** Instructions if they were asked for, and else their bytes. `readInstructions` takes both. */
  code: Instruction[] | Uint8Array;
  /** The handlers, in the order in which they are tried. */
  exceptionTable: ExceptionHandler[];
  /** Its attributes, in the file's order. */
  attributes: Attribute[];
  /**
   * The code's length in the file, present only if an attribute there points past the code. While
   * the code keeps that length and no instruction moves, such offsets are written as they are.
   */
  decodedLength?: number;
  /** True in a class before version 45.3 whose code has the wider header of later versions. */
  longHeader?: boolean;
}

/** What catches exceptions in a range of code. */
export interface ExceptionHandler extends CodeRange {
  /** The `pc` to go to. */
  handler: number;
  /** The class that it catches. Null catches all. */
  catchType: string | null;
}

/** A class that is not at the top level of a package. */
export interface InnerClass {
  /** Its full name. */
  name: string;
  /** The class of which it is a member. Null for a local or anonymous class. */
  outer: string | null;
  /** Its name in the source. Null for an anonymous class. */
  simpleName: string | null;
  /** Its flags as the source declares them. */
  accessFlags: number;
}

/** The content of `module-info.java`. */
export interface ModuleDeclaration {
  /** The module's name. */
  name: string;
  /** 0x20 if it is open, 0x1000 if synthetic, 0x8000 if mandated. */
  flags: number;
  /** Its version, if it states one. */
  version: string | null;
  /** What it depends on. Flag 0x20 is `transitive`, and 0x40 is `static`. */
  requires: { module: string; flags: number; version: string | null }[];
  /** The packages that it exports, to all modules if `to` is empty. */
  exports: { package: string; flags: number; to: string[] }[];
  /** The packages that it opens, to all modules if `to` is empty. */
  opens: { package: string; flags: number; to: string[] }[];
  /** The services that it uses. */
  uses: string[];
  /** The services that it provides, and with which classes. */
  provides: { service: string; with: string[] }[];
}

/** The types at an instruction, as a change from the frame before. `extended` forces a long form. */
export type StackMapFrame =
  | { kind: "same"; pc: number; extended?: boolean }
  | { kind: "sameLocals"; pc: number; stackItem: VerificationType; extended?: boolean }
  | { kind: "chop"; pc: number; count: number }
  | { kind: "append"; pc: number; locals: VerificationType[] }
  | { kind: "full"; pc: number; locals: VerificationType[]; stack: VerificationType[] };

/** The type of a local variable or of an item on the stack. A `pc` names a `new` instruction. */
export type VerificationType =
  | { kind: "top" | "int" | "float" | "double" | "long" | "null" | "uninitializedThis" }
  | { kind: "object"; class: string }
  | { kind: "uninitialized"; pc: number };

import { EncodeError } from "@vm/binary";
import type { Annotation, Attribute, AttributeOf, ClassFile, Code } from "../model/index.js";
import type { Constant, ElementValue, InnerClass, Member } from "../model/index.js";
import type { ModuleDeclaration, VerificationType } from "../model/index.js";
import { instructionsOf } from "./holders.js";
import type { Renamer } from "./renamer.js";

/** The method in which javac compares a stored lambda's classes and descriptors, as strings. */
const DESERIALIZER = "$deserializeLambda$";
/** A `switch` over patterns makes its enum's class from a string, through this interface. */
const CLASS_DESCRIPTION = "java/lang/constant/ClassDesc";

/** Changes each name in a model, in place. The pool and raw attributes are left to the caller. */
export class ClassRenamer {
  constructor(
    readonly names: Renamer,
    /** Whether strings that are names change too. */
    readonly strings: boolean,
  ) {}

  file(file: ClassFile): void {
    const { className } = this.names;
    file.name = className(file.name);
    file.superclass &&= className(file.superclass);
    file.interfaces = file.interfaces.map(className);
    this.#members(file.fields, "fields");
    this.#members(file.methods, "methods");
    this.#attributes(file.attributes);
  }

  constant(constant: Constant): void {
    const { names } = this;
    if ("descriptor" in constant) constant.descriptor = names.descriptor(constant.descriptor);
    if ("owner" in constant) constant.owner = names.className(constant.owner);
    if (constant.kind === "Class") constant.name = names.className(constant.name);
    if (constant.kind === "Package") constant.name = names.packageName(constant.name);
    if (constant.kind === "MethodHandle") this.constant(constant.reference);
    if (constant.kind === "String" && this.strings) constant.value = names.string(constant.value);
    if (constant.kind === "Utf8") constant.value = names.internalText(constant.value);
  }

  #members(members: Member[], path: string): void {
    const oldDescriptors = new Map<string, string>();
    for (const [at, member] of members.entries()) {
      const old = member.descriptor;
      member.descriptor = this.names.descriptor(old);
      const key = `${member.name}:${member.descriptor}`;
      if ((oldDescriptors.get(key) ?? old) !== old) {
        throw new EncodeError(`${path}[${at}]`, `two members would both be ${key}`);
      }
      oldDescriptors.set(key, old);
      for (const attribute of member.attributes) {
        if (attribute.kind === "Code") this.#code(attribute, member.name === DESERIALIZER);
      }
      this.#attributes(member.attributes);
    }
  }

  #code(code: Code, isDeserializer: boolean): void {
    const { names } = this;
    let getter = "";
    for (const instruction of instructionsOf(code)) {
      if ("class" in instruction) instruction.class = names.className(instruction.class);
      if (!("constant" in instruction)) continue;
      const { constant } = instruction;
      if (isDeserializer && constant.kind === "String") {
        constant.value = this.#lambdaText(constant.value, getter);
      } else this.constant(constant);
      if ("owner" in constant) getter = constant.name;
    }
    for (const handler of code.exceptionTable) {
      handler.catchType &&= names.className(handler.catchType);
    }
    this.#attributes(code.attributes);
  }

  /** A deserializer compares each string with what it has just got, as from `getImplClass`. */
  #lambdaText(text: string, getter: string): string {
    return getter.endsWith("Class") ? this.names.className(text) : this.names.internalText(text);
  }

  #attributes(attributes: Attribute[]): void {
    for (const attribute of attributes) this.#attribute(attribute);
  }

  #attribute(attribute: Attribute): void {
    const { names } = this;
    switch (attribute.kind) {
      case "AnnotationDefault":
        return this.#value(attribute.value);
      case "BootstrapMethods":
        return this.#bootstraps(attribute);
      case "ConstantValue":
        return this.constant(attribute.constant);
      case "EnclosingMethod":
        attribute.class = names.className(attribute.class);
        if (attribute.method) this.constant(attribute.method);
        return;
      case "Exceptions":
      case "NestMembers":
      case "PermittedSubclasses":
        attribute.classes = attribute.classes.map(names.className);
        return;
      case "InnerClasses":
        for (const inner of attribute.classes) this.#innerClass(inner);
        return;
      case "LocalVariableTable":
        for (const each of attribute.variables) each.descriptor = names.descriptor(each.descriptor);
        return;
      case "LocalVariableTypeTable":
        for (const each of attribute.variables) each.signature = names.signature(each.signature);
        return;
      case "Module":
        return this.#module(attribute);
      case "ModuleMainClass":
      case "NestHost":
        attribute.class = names.className(attribute.class);
        return;
      case "ModulePackages":
        attribute.packages = [...new Set(attribute.packages.map(names.packageName))];
        return;
      case "Record":
        for (const component of attribute.components) {
          component.descriptor = names.descriptor(component.descriptor);
          this.#attributes(component.attributes);
        }
        return;
      case "RuntimeInvisibleAnnotations":
      case "RuntimeInvisibleTypeAnnotations":
      case "RuntimeVisibleAnnotations":
      case "RuntimeVisibleTypeAnnotations":
        return this.#annotations(attribute.annotations);
      case "RuntimeInvisibleParameterAnnotations":
      case "RuntimeVisibleParameterAnnotations":
        return this.#annotations(attribute.parameters.flat());
      case "Signature":
        attribute.signature = names.signature(attribute.signature);
        return;
      case "SourceDebugExtension":
        // Kotlin names the class of each inlined function on a line of its own.
        attribute.text = attribute.text.replace(/^\S+$/gm, (line) => names.internalText(line));
        return;
      case "StackMap":
      case "StackMapTable":
        for (const frame of attribute.frames) {
          if ("locals" in frame) frame.locals = frame.locals.map(this.#type);
          if ("stack" in frame) frame.stack = frame.stack.map(this.#type);
          if ("stackItem" in frame) frame.stackItem = this.#type(frame.stackItem);
        }
    }
  }

  readonly #type = (type: VerificationType): VerificationType =>
    type.kind === "object" ? { kind: "object", class: this.names.className(type.class) } : type;

  #bootstraps({ methods }: AttributeOf<"BootstrapMethods">): void {
    for (const method of methods) {
      const first = method.arguments.at(0);
      const namesClass =
        first?.kind === "MethodHandle" && first.reference.owner === CLASS_DESCRIPTION;
      this.constant(method.handle);
      for (const each of method.arguments) {
        if (namesClass && each.kind === "String") each.value = this.names.dottedName(each.value);
        else this.constant(each);
      }
    }
  }

  #innerClass(inner: InnerClass): void {
    const { name, simpleName } = inner;
    inner.name = this.names.className(name);
    inner.outer &&= this.names.className(inner.outer);
    // A local class has a number before its simple name, as in `Outer$1Local`.
    const lastWord = (whole: string): string => whole.replace(/^.*[$/]\d*/s, "");
    if (simpleName === null || lastWord(name) === lastWord(inner.name)) return;
    inner.simpleName = lastWord(inner.name) || simpleName;
  }

  #module(module: ModuleDeclaration): void {
    const { className, packageName } = this.names;
    for (const list of [module.exports, module.opens]) {
      const seen = new Set<string>();
      for (const each of list) {
        each.package = packageName(each.package);
        if (seen.has(each.package)) {
          throw new EncodeError("attributes", `the module would list ${each.package} twice`);
        }
        seen.add(each.package);
      }
    }
    module.uses = module.uses.map(className);
    for (const each of module.provides) {
      each.service = className(each.service);
      each.with = each.with.map(className);
    }
  }

  #annotations(annotations: Annotation[]): void {
    for (const annotation of annotations) {
      annotation.type = this.names.descriptor(annotation.type);
      for (const { value } of annotation.elements) this.#value(value);
    }
  }

  #value(value: ElementValue): void {
    const { names } = this;
    if (value.kind === "string" && this.strings) value.value = names.string(value.value);
    if (value.kind === "enum") value.type = names.descriptor(value.type);
    if (value.kind === "class") value.descriptor = names.descriptor(value.descriptor);
    if (value.kind === "annotation") this.#annotations([value.annotation]);
    if (value.kind === "array") for (const each of value.values) this.#value(each);
  }
}

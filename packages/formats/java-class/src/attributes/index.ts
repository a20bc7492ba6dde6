import { decodeModifiedUtf8, encodeModifiedUtf8, equalBytes, type Reader } from "@vm/binary";
import { list, struct, u16, u8, type Codec, type Fields, type Input } from "../codec.js";
import type { Attribute, AttributeFields } from "../model/index.js";
import { LITERAL, LOADABLE, NAME_AND_TYPE, Tag, tagSet } from "../pool/tags.js";
import { className, constant, optional, packageName, text } from "../references.js";
import { annotations, elementValue, typeAnnotations } from "./annotations.js";
import { codeAttribute } from "./code.js";
import { frames, plainFrames } from "./frames.js";
import { moduleFields, moduleHashesFields } from "./module.js";
import { characterRanges, genericVariables, lines, variables } from "./ranges.js";

/** Some attributes, by their fields or by a whole codec. */
type Table = {
  [Kind in keyof AttributeFields]?: Fields<AttributeFields[Kind]> | Codec<AttributeFields[Kind]>;
};

/** The attributes of one place. As for the JVM, a name means nothing outside its places. */
function attributesOf(table: Table): Codec<Attribute[]> {
  const codecs = new Map<string, { kind: string; codec: Codec<Attribute> }>();
  for (const [kind, body] of Object.entries<object>(table)) {
    const codec = "read" in body ? body : struct<object>(body, kind);
    codecs.set(kind, { kind, codec: codec as Codec<Attribute> });
  }
  const kinds = [...codecs.keys(), "raw"];

  const readContent = (input: Input, name: string): Attribute => {
    const { reader } = input;
    const known = codecs.get(name);
    const isRaw =
      !known ||
      input.except.includes(known.kind) ||
      (known.kind === "SourceDebugExtension" && !holdsText(reader));
    if (isRaw) return { kind: "raw", name, data: reader.bytes(reader.remaining, "data") };
    return known.codec.read(input);
  };

  return list({
    size: 6,
    read(input) {
      const name = text.read(input, "attributeName");
      const length = input.reader.u32("attributeLength");
      return input.reader.region(length, () => readContent(input, name));
    },
    write(output, attribute) {
      const { writer } = output;
      writer.choice(kinds, attribute.kind, "kind");
      text.write(output, attribute.kind === "raw" ? attribute.name : attribute.kind, "name");
      writer.sized32(() => {
        if (attribute.kind === "raw") writer.bytes(attribute.data, "data");
        else codecs.get(attribute.kind)?.codec.write(output, attribute);
      });
    },
  });
}

/** The JVM never checks a SourceDebugExtension, so it may hold other things than text. */
function holdsText({ source, offset, end }: Reader): boolean {
  const value = decodeModifiedUtf8(source, offset, end);
  return value !== undefined && equalBytes(encodeModifiedUtf8(value), source.subarray(offset, end));
}

const remainingText: Codec<string> = {
  size: 0,
  read: ({ reader }, name) => decodeModifiedUtf8(reader.bytes(reader.remaining, name)) as string,
  write({ writer }, value, name) {
    if (typeof value !== "string") writer.expected("text", value, name);
    writer.bytes(encodeModifiedUtf8(value));
  },
};

const classes = list(className);

const TYPE_USE: Table = {
  RuntimeVisibleTypeAnnotations: { annotations: typeAnnotations },
  RuntimeInvisibleTypeAnnotations: { annotations: typeAnnotations },
};

const COMPONENT: Table = {
  ...TYPE_USE,
  Signature: { signature: text },
  RuntimeVisibleAnnotations: { annotations },
  RuntimeInvisibleAnnotations: { annotations },
};

const DECLARATION: Table = { ...COMPONENT, Deprecated: {}, Synthetic: {} };

const codeAttributes = attributesOf({
  ...TYPE_USE,
  LineNumberTable: { lines },
  LocalVariableTable: { variables },
  LocalVariableTypeTable: { variables: genericVariables },
  StackMapTable: { frames },
  StackMap: { frames: plainFrames },
  CharacterRangeTable: { ranges: characterRanges },
});

export const fieldAttributes = attributesOf({
  ...DECLARATION,
  ConstantValue: { constant: constant(LITERAL) },
});

export const methodAttributes = attributesOf({
  ...DECLARATION,
  Code: codeAttribute(codeAttributes),
  Exceptions: { classes },
  AnnotationDefault: { value: elementValue },
  MethodParameters: { parameters: list(struct({ name: optional(text), accessFlags: u16 }), u8) },
  RuntimeVisibleParameterAnnotations: { parameters: list(annotations, u8) },
  RuntimeInvisibleParameterAnnotations: { parameters: list(annotations, u8) },
});

export const classAttributes = attributesOf({
  ...DECLARATION,
  SourceFile: { name: text },
  SourceDebugExtension: { text: remainingText },
  SourceID: { id: text },
  CompilationID: { id: text },
  InnerClasses: {
    classes: list(
      struct({
        name: className,
        outer: optional(className),
        simpleName: optional(text),
        accessFlags: u16,
      }),
    ),
  },
  EnclosingMethod: { class: className, method: optional(constant(NAME_AND_TYPE)) },
  BootstrapMethods: {
    methods: list(
      struct({ handle: constant(tagSet(Tag.MethodHandle)), arguments: list(constant(LOADABLE)) }),
    ),
  },
  NestHost: { class: className },
  NestMembers: { classes },
  PermittedSubclasses: { classes },
  Record: {
    components: list(struct({ name: text, descriptor: text, attributes: attributesOf(COMPONENT) })),
  },
  Module: moduleFields,
  ModulePackages: { packages: list(packageName) },
  ModuleMainClass: { class: className },
  ModuleHashes: moduleHashesFields,
  ModuleResolution: { flags: u16 },
  ModuleTarget: { platform: optional(text) },
});

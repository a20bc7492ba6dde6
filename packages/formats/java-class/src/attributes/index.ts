import { decodeModifiedUtf8, encodeModifiedUtf8, type Reader } from "@vm/binary";
import { list, struct, u16, u8, type Codec, type Fields, type Output } from "../codec.js";
import type { Attribute, AttributeFields, AttributeOf, InnerClass } from "../model/index.js";
import type { RawAttribute } from "../model/index.js";
import { textAt } from "../pool/resolve.js";
import { decodeUsualSpelling } from "../pool/spelling.js";
import { LITERAL, LOADABLE, NAME_AND_TYPE, Tag, tagSet, TEXT } from "../pool/tags.js";
import { className, constant, optional, packageName, readIndex, text } from "../references.js";
import { enterRegion, leaveRegion } from "../region.js";
import { setNumber } from "../scratch.js";
import { annotations, elementValue, typeAnnotations } from "./annotations.js";
import { codeAttribute } from "./code.js";
import { plainFrames, stackMapTable } from "./frames.js";
import { moduleFields, moduleHashesFields } from "./module.js";
import { readOrSalvage } from "./salvage.js";
import {
  characterRanges,
  lineNumberTable,
  localVariableTable,
  localVariableTypeTable,
} from "./debug.js";

/** Some attributes, by their fields or by a whole codec. */
type Table = {
  [Kind in keyof AttributeFields]?: Fields<AttributeFields[Kind]> | Codec<AttributeFields[Kind]>;
};

/** A number for each known name, since comparing the name of every attribute is slow. */
const NAME_NUMBERS = new Map<string, number>();
const UNKNOWN_NAME = 0;
const LENGTH_SIZE = 4;

/** The attributes of one place. As for the JVM, a name means nothing outside its places. */
function attributesOf(table: Table): Codec<Attribute[]> {
  const kinds = [...Object.keys(table), "raw"];
  const codecs: (Codec<Attribute> | undefined)[] = [];
  for (const [kind, body] of Object.entries<object>(table)) {
    const number = NAME_NUMBERS.get(kind) ?? NAME_NUMBERS.size + 1;
    NAME_NUMBERS.set(kind, number);
    codecs[number] = ("read" in body ? body : struct<object>(body, kind)) as Codec<Attribute>;
  }

  const numbers = [...kinds.map((kind) => numberOf(kind)), UNKNOWN_NAME];

  return list({
    size: 6,
    read(input) {
      const { reader } = input;
      const index = readIndex(input, TEXT, "attributeName");
      const name = textAt(input.pool, index);
      const codec = codecs[(input.attributeNames[index] ??= numberOf(name, input.except))];
      const outerEnd = enterRegion(reader, reader.u32("attributeLength"));
      const attribute: Attribute =
        codec && (codec !== debugExtension || holdsText(reader))
          ? readOrSalvage(input, name, codec)
          : { kind: "raw", name, data: reader.bytes(reader.remaining, "data") };
      leaveRegion(reader, outerEnd);
      return attribute;
    },
    write(output, attribute) {
      const { writer, pool } = output;
      const { kind } = attribute;
      const number = numbers[positionOf(kind, kinds)];
      const codec = codecs[number];
      if (!codec) writer.choice(kinds, kind, "kind");
      const index = codec
        ? (output.attributeNames[number] ??= pool.text(kind, "name"))
        : pool.text((attribute as RawAttribute).name, "name");
      writer.u16(pool.nextUse(index));
      const start = writer.length + LENGTH_SIZE;
      writer.claim(LENGTH_SIZE);
      if (codec) codec.write(output, attribute);
      else writeRaw(output, attribute as RawAttribute);
      setNumber(writer.claim(0), start - LENGTH_SIZE, LENGTH_SIZE, writer.length - start);
    },
  });
}

function writeRaw({ writer, checksums }: Output, attribute: RawAttribute): void {
  const { name, data, damage } = attribute;
  writer.bytes(data, "data");
  if (damage && checksums.ofEntriesNamedBy(attribute, damage.poolLength) !== damage.poolChecksum) {
    writer.fail(
      `the damaged attribute ${name} may hold indexes that now name other constants; ` +
        "remove it, or remove its `damage` to write it as it is",
    );
  }
}

/** Where a kind is in a short list, or the list's length. A loop is quicker than a lookup. */
function positionOf(kind: string, kinds: string[]): number {
  let position = 0;
  while (position < kinds.length && kinds[position] !== kind) position++;
  return position;
}

function numberOf(name: string, except?: readonly string[]): number {
  return except?.includes(name) ? UNKNOWN_NAME : (NAME_NUMBERS.get(name) ?? UNKNOWN_NAME);
}

/** The JVM never checks a SourceDebugExtension, so it may hold other things than text. */
function holdsText({ source, offset, end }: Reader): boolean {
  return decodeUsualSpelling(source, offset, end) !== undefined;
}

const remainingText: Codec<string> = {
  size: 0,
  read: ({ reader }, name) => decodeModifiedUtf8(reader.bytes(reader.remaining, name)) as string,
  write({ writer }, value, name) {
    if (typeof value !== "string") writer.expected("text", value, name);
    writer.bytes(encodeModifiedUtf8(value));
  },
};

const debugExtension = struct<AttributeOf<"SourceDebugExtension">>(
  { text: remainingText },
  "SourceDebugExtension",
);

const classes = list(className);

const exceptions: Codec<AttributeOf<"Exceptions">> = {
  ...struct({ classes }),
  read: (input) => ({ kind: "Exceptions", classes: classes.read(input, "classes") }),
};

const signature: Codec<AttributeOf<"Signature">> = {
  ...struct({ signature: text }),
  read: (input) => ({ kind: "Signature", signature: text.read(input, "signature") }),
};

const outer = optional(className);
const simpleName = optional(text);
const innerClass: Codec<InnerClass> = {
  size: 8,
  read: (input) => ({
    name: className.read(input, "name"),
    outer: outer.read(input, "outer"),
    simpleName: simpleName.read(input, "simpleName"),
    accessFlags: input.reader.u16("accessFlags"),
  }),
  write(output, value) {
    className.write(output, value.name, "name");
    outer.write(output, value.outer, "outer");
    simpleName.write(output, value.simpleName, "simpleName");
    output.writer.u16(value.accessFlags, "accessFlags");
  },
};

const TYPE_USE: Table = {
  RuntimeVisibleTypeAnnotations: { annotations: typeAnnotations },
  RuntimeInvisibleTypeAnnotations: { annotations: typeAnnotations },
};

const COMPONENT: Table = {
  ...TYPE_USE,
  Signature: signature,
  RuntimeVisibleAnnotations: { annotations },
  RuntimeInvisibleAnnotations: { annotations },
};

const DECLARATION: Table = { ...COMPONENT, Deprecated: {}, Synthetic: {} };

const codeAttributes = attributesOf({
  ...TYPE_USE,
  LineNumberTable: lineNumberTable,
  LocalVariableTable: localVariableTable,
  LocalVariableTypeTable: localVariableTypeTable,
  StackMapTable: stackMapTable,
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
  Exceptions: exceptions,
  AnnotationDefault: { value: elementValue },
  MethodParameters: { parameters: list(struct({ name: optional(text), accessFlags: u16 }), u8) },
  RuntimeVisibleParameterAnnotations: { parameters: list(annotations, u8) },
  RuntimeInvisibleParameterAnnotations: { parameters: list(annotations, u8) },
});

export const classAttributes = attributesOf({
  ...DECLARATION,
  SourceFile: { name: text },
  SourceDebugExtension: debugExtension,
  SourceID: { id: text },
  CompilationID: { id: text },
  InnerClasses: { classes: list(innerClass) },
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

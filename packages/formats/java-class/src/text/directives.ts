import type { AttributeFields, Damage, NameAndTypeConstant, RawAttribute } from "../model/index.js";
import { annotation, elementValue, typeAnnotation } from "./annotations.js";
import { bootstrapMethod, loadable } from "./constants.js";
import { flags, FLAGS } from "./flags.js";
import { after, both, clause, codeRange, hex, list, orNull, place, record } from "./forms.js";
import type { Form, Forms } from "./forms.js";
import { frame, plainFrame } from "./frames.js";
import { anyName, className, fieldDescriptor, memberName, methodDescriptor } from "./names.js";
import { moduleName, packageName, quotedText } from "./names.js";
import { bits32, u16, u32 } from "./numbers.js";

/** What has attributes. */
export type Owner = "class" | "field" | "method" | "code" | "component";

export type AttributeKind = Exclude<keyof AttributeFields, "Code">;

/** A line that states an attribute, or with a `list` one row of that field of the attribute. */
export interface Directive {
  /** One word or two. */
  name: string;
  kind: AttributeKind;
  owners: readonly Owner[];
  form: Form<unknown>;
  list?: string;
}

type ItemOf<List> = List extends (infer Item)[] ? Item : never;
type Lists<T> = { [Key in keyof T as T[Key] extends unknown[] ? Key : never]: ItemOf<T[Key]> };
type Head<T> = Omit<T, keyof Lists<T>>;

function head<Kind extends AttributeKind>(
  name: string,
  kind: Kind,
  owners: readonly Owner[],
  forms: Forms<Head<AttributeFields[Kind]>>,
): Directive {
  return { name, kind, owners, form: record(forms) };
}

function row<Kind extends AttributeKind, Key extends keyof Lists<AttributeFields[Kind]> & string>(
  name: string,
  [kind, key]: [Kind, Key],
  owners: readonly Owner[],
  form: Form<Lists<AttributeFields[Kind]>[Key]>,
): Directive {
  return { name, kind, owners, form, list: key };
}

const CLASS: Owner[] = ["class"];
const METHOD: Owner[] = ["method"];
const CODE: Owner[] = ["code"];
const DECLARATION: Owner[] = ["class", "field", "method"];
const TYPED: Owner[] = [...DECLARATION, "component"];
const ANYWHERE: Owner[] = [...TYPED, "code"];

const version = clause("version", anyName, null);
const modules = list(moduleName);
const packageAccess = record<AttributeFields["Module"]["exports"][number]>({
  flags: flags(FLAGS.exports),
  package: packageName,
  to: {
    print: (names, printing) => (names.length > 0 ? `to ${modules.print(names, printing)}` : ""),
    read: (line, reading) => (line.accept("to") ? modules.read(line, reading) : []),
  },
});

const nameAndType = record<NameAndTypeConstant>({ name: memberName, descriptor: methodDescriptor });
const enclosingMethod: Form<NameAndTypeConstant | null> = {
  print: (method, printing) => (method ? nameAndType.print(method, printing) : ""),
  read: (line, reading) =>
    line.remaining > 0 ? { ...nameAndType.read(line, reading), kind: "NameAndType" } : null,
};

const variable = record<{ local: number; name: string }>({
  local: u16,
  name: after("is", anyName),
});

/** A component's own attributes follow its line, so they are no part of its form. */
const component = record<{ name: string; descriptor: string }>({
  name: memberName,
  descriptor: fieldDescriptor,
}) as Form<AttributeFields["Record"]["components"][number]>;

const annotationDirectives = (["Visible", "Invisible"] as const).flatMap((seen) => {
  const word = seen.toLowerCase();
  return [
    row(`.annotation ${word}`, [`Runtime${seen}Annotations`, "annotations"], TYPED, annotation),
    row(
      `.typeannotation ${word}`,
      [`Runtime${seen}TypeAnnotations`, "annotations"],
      ANYWHERE,
      typeAnnotation,
    ),
    row(
      `.parameterannotations ${word}`,
      [`Runtime${seen}ParameterAnnotations`, "parameters"],
      METHOD,
      list(annotation),
    ),
  ];
});

/** The lines of every attribute but `Code`. An attribute's head comes before its rows. */
export const DIRECTIVES: readonly Directive[] = [
  head(".source", "SourceFile", CLASS, { name: anyName }),
  head(".debug", "SourceDebugExtension", CLASS, { text: quotedText }),
  head(".sourceid", "SourceID", CLASS, { id: anyName }),
  head(".compilationid", "CompilationID", CLASS, { id: anyName }),
  head(".signature", "Signature", TYPED, { signature: anyName }),
  head(".deprecated", "Deprecated", DECLARATION, {}),
  head(".synthetic", "Synthetic", DECLARATION, {}),
  head(".value", "ConstantValue", ["field"], { constant: loadable("Integer", "Double") }),
  head(".default", "AnnotationDefault", METHOD, { value: elementValue }),
  head(".enclosing", "EnclosingMethod", CLASS, { class: className, method: enclosingMethod }),
  head(".nesthost", "NestHost", CLASS, { class: className }),
  row(".nestmember", ["NestMembers", "classes"], CLASS, className),
  row(".permits", ["PermittedSubclasses", "classes"], CLASS, className),
  row(".throws", ["Exceptions", "classes"], METHOD, className),
  row(".bootstrap", ["BootstrapMethods", "methods"], CLASS, bootstrapMethod),
  row(".component", ["Record", "components"], CLASS, component),
  row(
    ".inner",
    ["InnerClasses", "classes"],
    CLASS,
    record({
      accessFlags: flags(FLAGS.class, 3),
      name: className,
      outer: orNull(className),
      simpleName: orNull(anyName),
    }),
  ),
  row(
    ".parameter",
    ["MethodParameters", "parameters"],
    METHOD,
    record({ accessFlags: flags(FLAGS.parameter, 1), name: orNull(anyName) }),
  ),
  ...annotationDirectives,

  row(".line", ["LineNumberTable", "lines"], CODE, record({ line: u16, pc: place })),
  row(".frame", ["StackMapTable", "frames"], CODE, frame),
  row(".stackmap", ["StackMap", "frames"], CODE, plainFrame),
  row(
    ".var",
    ["LocalVariableTable", "variables"],
    CODE,
    both(
      both(variable, record<{ descriptor: string }>({ descriptor: fieldDescriptor })),
      codeRange,
    ),
  ),
  row(
    ".vartype",
    ["LocalVariableTypeTable", "variables"],
    CODE,
    both(both(variable, record<{ signature: string }>({ signature: anyName })), codeRange),
  ),
  row(
    ".characters",
    ["CharacterRangeTable", "ranges"],
    CODE,
    both(
      record<{ from: number; to: number; flags: number }>({ from: u32, to: u32, flags: u16 }),
      codeRange,
    ),
  ),

  head(".module", "Module", CLASS, { flags: flags(FLAGS.module), name: moduleName, version }),
  row(
    ".requires",
    ["Module", "requires"],
    CLASS,
    record({ flags: flags(FLAGS.requires), module: moduleName, version }),
  ),
  row(".exports", ["Module", "exports"], CLASS, packageAccess),
  row(".opens", ["Module", "opens"], CLASS, packageAccess),
  row(".uses", ["Module", "uses"], CLASS, className),
  row(
    ".provides",
    ["Module", "provides"],
    CLASS,
    record({ service: className, with: after("with", list(className)) }),
  ),
  row(".package", ["ModulePackages", "packages"], CLASS, packageName),
  head(".mainclass", "ModuleMainClass", CLASS, { class: className }),
  head(".resolution", "ModuleResolution", CLASS, { flags: u16 }),
  head(".target", "ModuleTarget", CLASS, { platform: orNull(anyName) }),
  head(".hashes", "ModuleHashes", CLASS, { algorithm: anyName }),
  row(".hash", ["ModuleHashes", "hashes"], CLASS, record({ module: moduleName, hash: hex })),
];

/** The directives of each attribute. */
export const BY_KIND = new Map<string, Directive[]>();
for (const directive of DIRECTIVES) {
  BY_KIND.set(directive.kind, [...(BY_KIND.get(directive.kind) ?? []), directive]);
}

const poolCheck = record<Omit<Damage, "reason">>({ poolLength: u16, poolChecksum: bits32 });
const damage: Form<Damage> = {
  print: (value, printing) => poolCheck.print(value, printing),
  read: (line, reading) => ({ reason: "the source says so", ...poolCheck.read(line, reading) }),
};

/** What follows `.raw`. */
export const rawAttribute = record<RawAttribute>({
  name: anyName,
  data: hex,
  damage: clause("damaged", damage, undefined),
});

import type { AttributeFields, Constant, DynamicConstant } from "../model/index.js";
import type { MemberConstant, MethodHandleConstant, NumberConstant } from "../model/index.js";
import type { ReferenceKind } from "../model/index.js";
import { REFERENCE_KINDS } from "../pool/tags.js";
import { join, nested, oneOf, record, union, type Form } from "./forms.js";
import type { Line, Word } from "./line.js";
import { className, fieldDescriptor, memberName, methodDescriptor } from "./names.js";
import { partOf, quotedText, type NameForm } from "./names.js";
import { isNumber, printNumber, readNumber, type NumberKind } from "./numbers.js";

type MemberKind = MemberConstant["kind"];
export type BootstrapMethod = AttributeFields["BootstrapMethods"]["methods"][number];

/** The word that says a member's kind, where that is not the usual one for its place. */
const MEMBER_WORDS: Record<MemberKind, string> = {
  Fieldref: "Field",
  Methodref: "Method",
  InterfaceMethodref: "InterfaceMethod",
};
const MEMBER_KINDS = Object.keys(MEMBER_WORDS) as MemberKind[];

const descriptorOf = (kind: MemberKind): NameForm =>
  kind === "Fieldref" ? fieldDescriptor : methodDescriptor;

/** A field or a method: its class, its name and its descriptor. */
export function member(usual: MemberKind): Form<MemberConstant> {
  return {
    print: ({ kind, owner, name, descriptor }, printing) =>
      join(
        kind === usual ? "" : MEMBER_WORDS[kind],
        className.print(owner, printing),
        memberName.print(name, printing),
        descriptorOf(kind).print(descriptor, printing),
      ),
    read(line, reading) {
      const kind = MEMBER_KINDS.find((each) => line.accept(MEMBER_WORDS[each])) ?? usual;
      const words = readMemberWords(line, kind === "Fieldref");
      const owner = className.check(line, words[0]);
      const name = memberName.check(line, words[1]);
      if (owner === reading.className) {
        const symbolKind = kind === "Fieldref" ? "variable" : "function";
        line.diagnostics.symbols?.use(words[1], name, undefined, symbolKind);
      }
      return { kind, owner, name, descriptor: descriptorOf(kind).check(line, words[2]) };
    },
  };
}

/** The three words may be joined, as in `java/lang/Math/abs(I)I` or `java/lang/Math.PI:D`. */
function readMemberWords(line: Line, isField: boolean): [Word, Word, Word] {
  const text = line.peek();
  const first = line.next("a class");
  const isAlone = isField && line.remaining === 0;
  const typeStart = isAlone ? text.indexOf(":") + 1 : Math.max(0, text.indexOf("("));
  const head = typeStart > 0 ? text.slice(0, typeStart).replace(/:$/, "") : text;
  const nameStart = Math.max(head.lastIndexOf("/"), head.lastIndexOf(".")) + 1;
  const isTypeNext = isField ? line.remaining === 1 && isType(line) : line.peek().startsWith("(");
  if (nameStart === 0 || (typeStart === 0 && !isTypeNext)) {
    if (typeStart > 0) line.expected("a class before the name", first);
    return [first, line.next("a name"), line.next("a descriptor")];
  }
  if (nameStart === head.length) line.expected("a name after the class", first);
  const descriptor = typeStart > 0 ? partOf(first, typeStart) : line.next("a descriptor");
  return [partOf(first, 0, nameStart - 1), partOf(first, nameStart, head.length), descriptor];
}

function isType(line: Line): boolean {
  return /^(\[|L.*[/;]|[A-Z]$)/.test(line.peek());
}

const referenceKind = oneOf("kind of method handle", REFERENCE_KINDS);

function memberOfHandle(kind: ReferenceKind): Form<MemberConstant> {
  if (/^(get|put)/.test(kind)) return member("Fieldref");
  return member(kind === "invokeInterface" ? "InterfaceMethodref" : "Methodref");
}

const handle: Form<Omit<MethodHandleConstant, "kind">> = {
  print: ({ referenceKind: kind, reference }, printing) =>
    join(kind, memberOfHandle(kind).print(reference, printing)),
  read(line, reading) {
    const kind = referenceKind.read(line, reading);
    return { referenceKind: kind, reference: memberOfHandle(kind).read(line, reading) };
  },
};

export const bootstrapName = (index: number): string => `B${index}`;

/** The number of a bootstrap method, as its name. One that the class lacks is written as `#3`. */
export const bootstrap: Form<number> = {
  print: (index, { bootstrapCount }) =>
    index < bootstrapCount ? bootstrapName(index) : `#${index}`,
  read: (line, reading) => reading.bootstrap(line),
};

export function dynamic(descriptor: NameForm): Form<Omit<DynamicConstant, "kind">> {
  return record<DynamicConstant>({ name: memberName, descriptor, bootstrap });
}

type Keyed =
  | { kind: "Class"; name: string }
  | { kind: "MethodType"; descriptor: string }
  | MethodHandleConstant
  | (DynamicConstant & { kind: "Dynamic" });

const keyed = union<Keyed>("kind of constant", {
  Class: { name: className },
  MethodType: { descriptor: methodDescriptor },
  MethodHandle: handle,
  Dynamic: dynamic(fieldDescriptor),
});

/** What `ldc` can load. A number with no ending is of the kind `whole` or `fraction`. */
export function loadable(whole: NumberKind, fraction: NumberKind): Form<Constant> {
  return {
    print(constant, printing) {
      if (!("value" in constant)) return keyed.print(constant as Keyed, printing);
      return typeof constant.value === "string"
        ? quotedText.print(constant.value, printing)
        : printNumber(constant as NumberConstant);
    },
    read(line, reading) {
      const quoted = line.quoted();
      if (quoted) return { kind: "String", value: quoted.text };
      if (isNumber(line.peek())) return readNumber(line, whole, fraction);
      return /^[a-z]/i.test(line.peek()) ? keyed.read(line, reading) : line.expected("a constant");
    },
  };
}

const argument = loadable("Integer", "Double");

const handleAndArguments: Form<BootstrapMethod> = {
  print: (method, printing) =>
    join(
      handle.print(method.handle, printing),
      method.arguments.map((constant) => argument.print(constant, printing)).join(" "),
    ),
  read(line, reading) {
    const method: BootstrapMethod = {
      handle: { kind: "MethodHandle", ...handle.read(line, reading) },
      arguments: [],
    };
    while (line.remaining > 0 && line.peek() !== "}") {
      method.arguments.push(argument.read(line, reading));
    }
    return method;
  },
};

/** A method handle and its arguments, which may have bootstrap methods of their own. */
export const bootstrapMethod = nested(() => handleAndArguments);

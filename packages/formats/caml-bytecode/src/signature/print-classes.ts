import { box, OUTDENTING_SPACE, separated, SPACE, wholeBox, type Doc } from "./boxes.js";
import type { ClassBody, ClassDeclaration, ClassType, Item, Member, Parameter } from "./items.js";
import { bodyOf } from "./items.js";
import {
  distinctParameters,
  parameterName,
  printConstraints,
  signOf,
} from "./print-declarations.js";
import { TypePrinter, type Context } from "./print-types.js";
import { occursIn, type Type } from "./types.js";

export function printClass(context: Context, item: Item & ClassDeclaration): Doc {
  const { kind, type, place, isVirtual } = item;
  const printer = new TypePrinter(context);
  const { variables } = printer;
  const parameters = kind === "class" ? distinctParameters(item.parameters) : item.parameters;
  const { self } = bodyOf(type);
  for (const parameter of parameters) variables.alias(parameter.type);
  survey(printer, type, parameters);
  for (const parameter of parameters) variables.survey(parameter.type);
  const names = parameters.map((parameter) => {
    const sign = parameter.type.kind === "variable" ? "" : signOf(parameter);
    return sign + parameterName(printer, parameter.type);
  });
  if (variables.isAliased(self)) variables.nameOf(self);
  return box(
    2,
    [place === "next" ? "and" : kind, isVirtual ? " virtual" : "", SPACE],
    names.length > 0 ? [box(1, `[${names.join(", ")}]`), SPACE] : [],
    [printer.name(item.id.name), SPACE, kind === "class" ? ":" : "=", SPACE],
    printClassType(printer, type, parameters),
  );
}

/** A class type's name cannot say which type is `self`, or how a parameter is constrained. */
function needsBody({ variables }: TypePrinter, type: ClassType, parameters: Parameter[]): boolean {
  const isConstrained = parameters.some((parameter) => parameter.type.kind !== "variable");
  return isConstrained || variables.hasMet(bodyOf(type).self);
}

function survey(printer: TypePrinter, type: ClassType, parameters: Parameter[]): void {
  const { variables, context } = printer;
  if (type.kind === "arrow") {
    variables.survey(type.from);
    survey(printer, type.to, parameters);
  } else if (type.kind === "object") {
    variables.meetOpenType(type.self);
    for (const member of [...type.variables, ...type.methods]) variables.survey(split(member).body);
  } else if (
    needsBody(printer, type, parameters) ||
    occursIn(type.args, bodyOf(type).self, context.reader)
  ) {
    survey(printer, type.expansion, parameters);
  } else {
    for (const argument of type.args) variables.survey(argument);
  }
}

function printClassType(printer: TypePrinter, type: ClassType, parameters: Parameter[]): Doc {
  if (type.kind === "object") return printBody(printer, type, parameters);
  if (type.kind === "arrow") {
    const from = printer.printArgument(type.label, type.from);
    return box(0, from, " ->", SPACE, printClassType(printer, type.to, parameters));
  }
  if (needsBody(printer, type, parameters))
    return printClassType(printer, type.expansion, parameters);
  const { scope } = printer.context;
  const args =
    type.args.length > 0 ? [box(1, "[", printer.printAll(type.args, ","), "]"), SPACE] : [];
  return box(0, args, scope.print(scope.isClass(type.path) ? "class" : "class type", type.path));
}

function printBody(printer: TypePrinter, body: ClassBody, parameters: Parameter[]): Doc {
  const isSelfNamed = printer.variables.isAliased(body.self);
  const self = isSelfNamed ? [SPACE, box(0, `(${printer.variable(body.self)})`)] : [];
  const members = [
    ...printConstraints(printer, parameters),
    ...body.variables.map((member) => printMember(printer, "val", member)),
    ...body.methods.map((member) => printMember(printer, "method", member)),
  ];
  const content = [SPACE, separated(members, SPACE), OUTDENTING_SPACE];
  return wholeBox(2, box(2, "object", self), content, "end");
}

function printMember(printer: TypePrinter, keyword: string, member: Member): Doc {
  const { body, quantified } = split(member);
  const words = [
    keyword,
    member.modifier,
    member.isVirtual && "virtual",
    printer.name(member.name),
  ];
  const doc = box(2, `${words.filter((word) => word).join(" ")} :`, SPACE, printer.print(body));
  printer.variables.forget(quantified);
  return doc;
}

/** A public method's quantifier is implied. */
function split({ type, modifier }: Member): { quantified: Type[]; body: Type } {
  const isImplied = type.kind === "forall" && modifier !== "private";
  return isImplied
    ? { quantified: type.variables, body: type.body }
    : { quantified: [], body: type };
}

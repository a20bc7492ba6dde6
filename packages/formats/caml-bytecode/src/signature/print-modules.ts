import { LEVELS_OF_A_MODULE } from "../limits.js";
import { box, OUTDENTING_SPACE, separated, SPACE, wholeBox, type Doc } from "./boxes.js";
import type { Extension, Item, ModuleType, SignatureItemKind } from "./items.js";
import { printClass } from "./print-classes.js";
import { joinExtensions, printExtension, printType, printValue } from "./print-declarations.js";
import { boxed, printParameters } from "./print-functors.js";
import type { PrintedModuleType, PrintedParameter } from "./print-functors.js";
import type { Context } from "./print-types.js";

/** An item and its text. */
export interface PrintedItem {
  kind: SignatureItemKind;
  name: string;
  /** Its text, as it would be if it stood alone. */
  doc: Doc;
  /** The items of its signature, or of a functor's result. */
  members?: PrintedItem[];
}

/** Each item by itself, and the text of them all, in which extensions of one type are joined. */
export interface PrintedSignature {
  items: PrintedItem[];
  docs: Doc[];
}

type PrintedPart = Pick<PrintedItem, "doc" | "members">;
type PrintedModule = PrintedPart & PrintedModuleType;

const MODULE_KEYWORDS = { none: "module", first: "module rec", next: "and" };

export function printSignature(context: Context, all: Item[]): PrintedSignature {
  const { scope } = context;
  const printed: PrintedSignature = { items: [], docs: [] };
  scope.nested(() => {
    for (const group of groupsOf(all)) {
      if (group.every(isExtension)) printed.docs.push(printExtensionGroup(context, group, printed));
      else printGroup(context, group, printed);
    }
  });
  return printed;
}

function printGroup(context: Context, group: Item[], { items, docs }: PrintedSignature): void {
  const { scope } = context;
  const recursive = group[0].place === "none" ? [] : group.map(({ id }) => id);
  scope.inGroup(recursive, () => {
    for (const item of group) {
      const own = printItem(context, item);
      items.push({ kind: item.kind, name: item.id.name, ...own });
      docs.push(own.doc);
    }
  });
  for (const binding of group.flatMap((item) => [item, ...item.implied])) scope.bind(binding);
}

function printExtensionGroup(
  context: Context,
  group: (Item & Extension)[],
  { items }: PrintedSignature,
): Doc {
  const parts = group.map((item) => context.scope.inGroup([], () => printExtension(context, item)));
  for (const [index, { kind, id }] of group.entries())
    items.push({ kind, name: id.name, doc: joinExtensions([parts[index]]) });
  return joinExtensions(parts);
}

function isExtension(item: Item): item is Item & Extension {
  return item.kind === "extension";
}

/** The items that `and` joins, and the constructors of one extension. */
function groupsOf(items: Item[]): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) {
    const last = groups.at(-1);
    const isOpen =
      last && (isExtension(item) ? last[0].place === "first" : last[0].place !== "none");
    if (isOpen && item.place === "next" && item.kind === last[0].kind) last.push(item);
    else groups.push([item]);
  }
  return groups;
}

function printItem(context: Context, item: Item): PrintedPart {
  const { name } = item.id;
  switch (item.kind) {
    case "value":
      return { doc: printValue(context, item) };
    case "type":
      return { doc: printType(context, item) };
    case "exception":
    case "extension":
      return { doc: box(2, "exception ", printExtension(context, item).added) };
    case "class":
    case "class type":
      return { doc: printClass(context, item) };
    case "module type": {
      if (!item.type) return { doc: box(2, `module type ${name}`) };
      return printModule(context, `module type ${name} =`, item.type);
    }
    case "module": {
      if (item.type.kind === "alias") {
        const target = context.scope.print("module", item.type.path);
        return { doc: box(2, `module ${name} =`, SPACE, target) };
      }
      return printModule(context, `${MODULE_KEYWORDS[item.place]} ${name} :`, item.type);
    }
  }
}

function printModule(context: Context, head: string, type: ModuleType): PrintedPart {
  const printed = printModuleType(context, type);
  return { doc: box(2, head, SPACE, boxed(printed, context.dialect)), members: printed.members };
}

function printModuleType(context: Context, type: ModuleType): PrintedModule {
  const { scope } = context;
  return scope.nested(() => {
    const parameters: PrintedParameter[] = [];
    for (; type.kind === "functor"; type = type.result) {
      const { parameter } = type;
      const own = parameter && printModuleType(context, parameter.type);
      parameters.push({ name: parameter?.id?.name, type: own });
      if (parameter?.id) scope.bind({ kind: "module", id: parameter.id });
    }
    const { doc, members } = printResult(context, type);
    if (parameters.length === 0) return { doc, members, isFunctor: false };
    return {
      doc: box(2, printParameters(parameters, context.dialect), doc),
      members,
      isFunctor: true,
    };
  });
}

function printResult(
  context: Context,
  type: Exclude<ModuleType, { kind: "functor" }>,
): PrintedPart {
  const { scope } = context;
  if (type.kind === "signature") {
    const { items, docs } = context.reader.nested(
      () => printSignature(context, type.items),
      LEVELS_OF_A_MODULE,
    );
    const doc = wholeBox(2, "sig", SPACE, separated(docs, SPACE), OUTDENTING_SPACE, "end");
    const isSpeltOut = docs.length > 0 || !context.dialect.hasFunctorParameters;
    return { doc: isSpeltOut ? doc : "sig end", members: items };
  }
  if (type.kind === "named") return { doc: scope.print("module type", type.path) };
  return { doc: ["(module ", scope.print("module", type.path), ")"] };
}

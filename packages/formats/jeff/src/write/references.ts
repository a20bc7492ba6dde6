import { hasFlag } from "../flags.js";
import type { Body, Instruction, JeffClass, Member } from "../model/index.js";
import type { MemberReference, Method } from "../model/index.js";
import { BY_NAME } from "../opcodes.js";
import type { Label } from "./output.js";
import type { Indexed, MemberKind, MemberSymbol, Symbols } from "./symbols.js";
import { RecordedUses } from "./uses.js";

/** An entry of the referenced class table. */
export interface ClassEntry extends Label {
  symbol: Indexed;
}

/** An entry of a table of fields or methods. */
export interface MemberEntry extends Label {
  symbol: MemberSymbol;
  owner: ClassEntry;
  isStatic: boolean;
}

/** An entry of an internal table. */
export interface Declaration<Model extends Member = Member> extends MemberEntry {
  model: Model;
  /** Its position in the model's list. */
  position: number;
}

/** The entries of one member, for use with a receiver and without. */
type Pair = (MemberEntry | undefined)[];

function isSameEntry(a: MemberEntry, b: MemberEntry): boolean {
  return a.symbol === b.symbol && a.owner === b.owner && a.isStatic === b.isStatic;
}

/** The first pass over a class: it finds the entries of every table that precedes the code. */
export class References {
  readonly self: ClassEntry;
  readonly classes: ClassEntry[] = [];
  readonly fields: Declaration[];
  readonly methods: Declaration<Method>[];
  readonly referenced: Record<MemberKind, MemberEntry[]> = { field: [], method: [] };
  readonly #classes = new Map<Indexed, ClassEntry>();
  readonly #declared = new Map<MemberSymbol, MemberEntry>();
  readonly #referenced = new Map<MemberSymbol, Map<ClassEntry, Pair>>();
  readonly #uses: Record<"class" | MemberKind, RecordedUses>;

  constructor(
    readonly symbols: Symbols,
    readonly model: JeffClass,
    /** The class's position in the model's list. */
    readonly position: number,
  ) {
    const { output } = symbols;
    const { classes = [], fields = [], methods = [] } = model.layout ?? {};
    const uses = (kind: "class" | MemberKind): RecordedUses =>
      new RecordedUses(output, `layout.${kind}Uses`, model.layout?.[`${kind}Uses`]);
    this.#uses = { class: uses("class"), field: uses("field"), method: uses("method") };
    output.list("layout.classes", classes, (_, name) => this.#addClass(symbols.class(name)));
    output.list("layout.fields", fields, (_, field) => this.#addMember("field", field, false));
    output.list("layout.methods", methods, (_, method) => {
      output.choice([false, true], method.isStatic, "isStatic");
      this.#addMember("method", method, method.isStatic);
    });

    this.self = this.#class(model.name, "name");
    if (this.self.symbol.isInternal) output.fail("an earlier class has the same name");
    this.self.symbol.isInternal = true;
    if (model.superclass !== null) {
      if (hasFlag(model, "interface")) output.expected("null", model.superclass, "superclass");
      this.#class(model.superclass, "superclass");
    }
    output.list("interfaces", model.interfaces, (_, name) => this.#class(name));
    this.fields = this.#declare("field", model.fields);
    this.methods = this.#declare("method", model.methods);
    output.list("methods", model.methods, (_, method) => {
      const hasBody = !hasFlag(method, "abstract") && !hasFlag(method, "native");
      const { body } = method;
      if (hasBody !== Boolean(body)) {
        output.fail("a method has a body unless it is abstract or native", "body");
      }
      if (body) output.field("body", () => this.#addBody(body));
    });
  }

  /** The entry for the area's next offset of a class, which may be a repeated one. */
  useClass(name: string): ClassEntry {
    return this.#uses.class.choose(
      this.classes,
      this.#class(name),
      (a, b) => a.symbol === b.symbol,
    );
  }

  /** The entry for the area's next instruction that names a member of this kind. */
  useMember(kind: MemberKind, reference: MemberReference, isStatic: boolean): MemberEntry {
    const first = this.#member(kind, reference, isStatic);
    if (first === this.#declared.get(first.symbol)) return first;
    return this.#uses[kind].choose(this.referenced[kind], first, isSameEntry);
  }

  #class(name: string, step?: string): ClassEntry {
    const symbol = this.symbols.class(name, step);
    return this.#classes.get(symbol) ?? this.#addClass(symbol);
  }

  /** The entry that an instruction points at. An inherited member is in a referenced table. */
  #member(kind: MemberKind, reference: MemberReference, isStatic: boolean): MemberEntry {
    const symbol = this.symbols.member(kind, reference);
    const owner = this.#class(reference.owner, "owner");
    const declared = owner === this.self ? this.#declared.get(symbol) : undefined;
    const known = this.#referenced.get(symbol)?.get(owner)?.[Number(isStatic)];
    return declared ?? known ?? this.#addMember(kind, reference, isStatic);
  }

  /** Puts the tables in order, once the symbols are numbered. A recorded order stays. */
  sort(): void {
    const { layout } = this.model;
    const byIndex = (a: ClassEntry, b: ClassEntry): number => a.symbol.index - b.symbol.index;
    const byKind = (a: MemberEntry, b: MemberEntry): number => +a.isStatic - +b.isStatic;
    const byOwner = (a: MemberEntry, b: MemberEntry): number =>
      byIndex(a.owner, b.owner) || byIndex(a, b) || byKind(a, b);
    for (const table of [this.fields, this.methods]) {
      table.sort((a, b) => byKind(a, b) || byIndex(a, b));
    }
    if (!layout?.classes) this.classes.sort(byIndex);
    if (!layout?.fields) this.referenced.field.sort(byOwner);
    if (!layout?.methods) this.referenced.method.sort(byOwner);
  }

  #addClass(symbol: Indexed): ClassEntry {
    const entry = { symbol };
    this.classes.push(entry);
    if (!this.#classes.has(symbol)) this.#classes.set(symbol, entry);
    return entry;
  }

  #addMember(kind: MemberKind, reference: MemberReference, isStatic: boolean): MemberEntry {
    const symbol = this.symbols.member(kind, reference);
    const entry = { symbol, owner: this.#class(reference.owner, "owner"), isStatic };
    this.referenced[kind].push(entry);
    const owners = this.#referenced.get(symbol) ?? new Map<ClassEntry, Pair>();
    const pair = owners.get(entry.owner) ?? [];
    pair[Number(isStatic)] ??= entry;
    this.#referenced.set(symbol, owners.set(entry.owner, pair));
    return entry;
  }

  #declare<Model extends Member>(kind: MemberKind, models: Model[]): Declaration<Model>[] {
    const entries: Declaration<Model>[] = [];
    this.symbols.output.list(`${kind}s`, models, (output, model) => {
      const symbol = this.symbols.member(kind, model);
      if (this.#declared.has(symbol)) output.fail(`an earlier ${kind} has the same name and type`);
      symbol.isInternal = true;
      const isStatic = hasFlag(model, "static");
      const entry = { symbol, owner: this.self, isStatic, model, position: entries.length };
      entries.push(entry);
      this.#declared.set(symbol, entry);
    });
    return entries;
  }

  #addBody({ code, exceptionTable }: Body): void {
    const { output } = this.symbols;
    output.list("code", code, (_, instruction) => this.#addInstruction(instruction));
    output.list("exceptionTable", exceptionTable, (_, { catchType }) => {
      if (catchType !== null) this.#class(catchType, "catchType");
    });
  }

  #addInstruction(instruction: Instruction): void {
    const { symbols } = this;
    const form = BY_NAME.get(instruction.op)?.form;
    if (form === "field" || form === "method") {
      const { member } = instruction as { member: MemberReference };
      const isStatic = instruction.op === "invokestatic";
      symbols.output.field("member", () => this.#member(form, member, isStatic));
    } else if (form === "type" || form === "multiArray") {
      const { className } = symbols.typeOf((instruction as { type: string }).type, "type");
      if (className !== undefined) this.#class(className);
    } else if (instruction.op === "new") this.#class(instruction.class, "class");
  }
}

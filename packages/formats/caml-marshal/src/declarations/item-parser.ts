import { keyFunctionsIn } from "./key-functions.js";
import type { Item, ModuleBinding, ModuleExpression, TypeDeclaration } from "./syntax.js";
import type { TokenStream } from "./token-stream.js";
import { TypeParser } from "./type-parser.js";

const UNKNOWN: ModuleExpression = { kind: "unknown" };
const ITEM_WORDS = /^(type|module|open|include|exception|external|val|class|let)$/;
/** After one of these, a word that could start an item is part of the one before. */
const CONTINUATIONS = /^(let|with|and|module|class|[:|])$/;
/** The symbols and keywords that an expression or a type can end with. */
const ENDINGS = /^([)\]}>]|\.\.|end|done)$/;

/** Reads the types and modules of a source file or an interface, and passes over all else. */
export class ItemParser {
  readonly #types: TypeParser;

  constructor(private readonly stream: TokenStream) {
    this.#types = new TypeParser(stream);
  }

  /** Reads up to the token with the index `end`. After an error it goes on with the next item. */
  items(end = this.stream.tokens.length - 1): Item[] {
    const { stream } = this;
    const items: Item[] = [];
    while (stream.index < end) {
      const start = stream.index;
      const found = stream.diagnostics.recover(() => this.#item(end));
      if (found) items.push(...found);
      else this.#skipItem(start, end);
    }
    return items;
  }

  #item(end: number): Item[] {
    const { stream } = this;
    const start = stream.index;
    if (stream.accept(";;")) return [];
    if (this.#startsCondition())
      stream.diagnostics.fatal(stream.peek(), "run the preprocessor on this file first");
    const item = this.#declaringItem();
    if (!item) {
      // Only after `;;` or at the start is an expression an item, so a word there may be mistyped.
      if (stream.peek().kind === "lower" && stream.is("=", 2)) stream.fail('"type" or "let"');
      this.#skipItem(start, end);
      return keyFunctionsIn(stream.tokens, start, stream.index);
    }
    const isOver = stream.index === end || /^(;;|#|\[)$/.test(stream.peek().text);
    if (!isOver && !(stream.peek().kind === "keyword" && ITEM_WORDS.test(stream.peek().text)))
      stream.fail("the next declaration");
    return [item];
  }

  #declaringItem(): Item | undefined {
    const { stream } = this;
    if (this.#acceptWord("type")) {
      const isRecursive = !stream.accept("nonrec") && !this.#isSubstitution();
      const declarations = stream.separated("and", () => this.#types.declaration() ?? []).flat();
      return { kind: "types", declarations, isRecursive };
    }
    for (const kind of ["open", "include"] as const)
      if (this.#acceptWord(kind)) return { kind, module: this.#module() };
    if (!this.#acceptWord("module")) return undefined;
    if (this.#acceptWord("type")) {
      const name = this.#name();
      const type = stream.accept("=") || stream.accept(":=") ? this.#module() : UNKNOWN;
      return { kind: "signature", name, type };
    }
    const isRecursive = stream.accept("rec");
    const bindings = stream.separated("and", (): ModuleBinding => {
      return { name: this.#name(), module: this.#binding() };
    });
    return { kind: "modules", bindings, isRecursive };
  }

  /** `type t := t list` means the earlier `t`. */
  #isSubstitution(): boolean {
    return this.stream.is(":=", 1) || this.stream.is(":=", 2);
  }

  /** Takes a keyword, with the `!` or the `%extension` that may follow it. */
  #acceptWord(word: string): boolean {
    const { stream } = this;
    if (!stream.accept(word)) return false;
    if (word === "open") stream.accept("!");
    if (stream.accept("%")) stream.separated(".", () => stream.skip());
    return true;
  }

  #name(): string {
    const { stream } = this;
    return stream.take(stream.peek().kind === "lower" ? "lower" : "upper", "a name").text;
  }

  /** Reads what follows a module's name: its parameters, its type and its content. */
  #binding(): ModuleExpression {
    const { stream } = this;
    if (stream.is("(")) return this.#functor(() => this.#binding());
    const type = stream.accept(":") ? this.#module() : undefined;
    const module = stream.accept("=") || stream.accept(":=") ? this.#module() : undefined;
    return type ? { kind: "typed", module, type } : (module ?? stream.fail('"=" or ":"'));
  }

  #functor(readBody: () => ModuleExpression): ModuleExpression {
    const { stream } = this;
    stream.expect("(");
    const parameter = stream.is(")") ? "_" : this.#name();
    const type = stream.accept(":") ? this.#module() : UNKNOWN;
    stream.expect(")");
    return { kind: "functor", parameter, type, body: stream.nested(readBody) };
  }

  /** Reads a module or a module's type, whose grammars do not clash. */
  #module(): ModuleExpression {
    const { stream } = this;
    let module = stream.nested(() => this.#atom());
    for (;;) {
      if (stream.is("(")) {
        module = { kind: "application", functor: module, argument: this.#bracketed() };
      } else if (stream.accept(".")) {
        module = { kind: "path", module, name: this.#name() };
      } else if (stream.accept("with")) {
        module = { kind: "with", type: module, constraints: this.#constraints() };
      } else if (stream.accept("->")) {
        const body = stream.nested(() => this.#module());
        return { kind: "functor", parameter: "_", type: module, body };
      } else {
        return module;
      }
    }
  }

  #atom(): ModuleExpression {
    const { stream } = this;
    const { closer = 0 } = stream.peek();
    const isSignature = stream.is("sig");
    if (stream.accept("struct") || stream.accept("sig")) {
      const items = this.items(closer);
      stream.index = closer + 1;
      return { kind: "items", items, isSignature };
    }
    const readRest = (): ModuleExpression =>
      stream.accept("->") ? this.#module() : this.#functor(readRest);
    if (stream.accept("functor") || this.#startsParameters()) return readRest();
    if (stream.is("(")) return this.#bracketed();
    if (stream.is("[")) return this.#skipped();
    if (!stream.accept("module")) return { kind: "path", module: undefined, name: this.#name() };
    stream.expect("type");
    stream.expect("of");
    let module = stream.nested(() => this.#atom());
    while (stream.is(".") || stream.is("(")) {
      module = stream.accept(".")
        ? { kind: "path", module, name: this.#name() }
        : { kind: "application", functor: module, argument: this.#bracketed() };
    }
    return { kind: "typeOf", module };
  }

  /** The type of a functor may leave out the word `functor`. */
  #startsParameters(): boolean {
    const { stream } = this;
    let ahead = 0;
    while (stream.is("(", ahead) && (stream.is(":", ahead + 2) || stream.is(")", ahead + 1)))
      ahead = (stream.peek(ahead).closer ?? 0) + 1 - stream.index;
    return ahead > 0 && stream.is("->", ahead);
  }

  #bracketed(): ModuleExpression {
    const { stream } = this;
    if (stream.is("val", 1) || stream.is(")", 1)) return this.#skipped();
    stream.expect("(");
    const module = stream.nested(() => this.#module());
    const type = stream.accept(":") ? stream.nested(() => this.#module()) : undefined;
    stream.expect(")");
    return type ? { kind: "typed", module, type } : module;
  }

  #skipped(): ModuleExpression {
    this.stream.skip();
    return UNKNOWN;
  }

  /** Reads what follows `with`. Only what it says of the signature's own types is kept. */
  #constraints(): TypeDeclaration[] {
    const { stream } = this;
    const constraints: TypeDeclaration[] = [];
    do {
      if (stream.accept("module")) {
        stream.accept("type");
        stream.separated(".", () => this.#name());
        if (!stream.accept(":=")) stream.expect("=");
        stream.nested(() => this.#module());
      } else {
        stream.expect("type");
        const declaration = this.#types.declaration(true);
        if (declaration) constraints.push(declaration);
      }
    } while ((stream.is("type", 1) || stream.is("module", 1)) && stream.accept("and"));
    return constraints;
  }

  /** Goes to the item after the one that starts at an index. */
  #skipItem(start: number, end: number): void {
    const { stream } = this;
    stream.index = start;
    do stream.skip();
    while (stream.index < end && !this.#startsItem());
  }

  /** A preprocessor's `#if` would choose between declarations, and the last one need not be the one. */
  #startsCondition(): boolean {
    const { stream } = this;
    return stream.is("#") && /^if(n?def)?$/.test(stream.peek(1).text);
  }

  #startsItem(): boolean {
    const { stream } = this;
    const [before, { kind, text }] = [stream.peek(-1), stream.peek()];
    if (stream.is(";;") || this.#startsCondition()) return true;
    if (kind !== "keyword" || !ITEM_WORDS.test(text)) return false;
    if (before.kind !== "keyword" && before.kind !== "symbol") return true;
    return text === "let" ? ENDINGS.test(before.text) : !CONTINUATIONS.test(before.text);
  }
}

import type { Token } from "./lexer.js";
import type { ConstructorDeclaration, FieldDeclaration, ModuleExpression } from "./syntax.js";
import type { NamedType, Row, TypeDeclaration, TypeExpression } from "./syntax.js";
import type { TokenStream } from "./token-stream.js";

/** Reads type expressions and declarations. */
export class TypeParser {
  /** The names of types that have been read since the last declaration began. */
  uses: NamedType[] = [];

  constructor(private readonly stream: TokenStream) {}

  /**
   * Reads what follows `type` or `and`. Undefined for `t += …`, which declares no type. After a
   * constraint of `with`, a second `=` is the module's.
   */
  declaration(isConstraint = false): TypeDeclaration | undefined {
    const { stream } = this;
    const start = stream.index;
    this.uses = [];
    const parameters = this.#parameters();
    const { name, range, module } = this.#path([]);
    const declaration = { name, parameters, uses: (this.uses = []), range };
    const body: Partial<TypeDeclaration> = {};
    if (stream.accept("+=")) {
      this.#body({});
      return undefined;
    }
    if (stream.accept("=") || stream.accept(":=")) this.#body(body, isConstraint);
    while (stream.accept("constraint")) stream.separated("=", () => this.type());

    const attributes = stream.tokens.slice(start, stream.index).flatMap((t) => t.attributes ?? []);
    const isUnboxed =
      attributes.includes("@@unboxed") ||
      !!stream.tokens[start - 1].attributes?.includes("@unboxed");
    const derives = attributes.some((attribute) =>
      /^@@deriving.*(ord|compar|hash)/.test(attribute),
    );
    return module ? undefined : { ...declaration, ...body, isUnboxed, derives };
  }

  #parameters(): string[] {
    const { stream } = this;
    const parameter = (): string => {
      while (stream.accept("+") || stream.accept("-") || stream.accept("!")) continue;
      return stream.take(this.#isWildcard() ? "lower" : "variable", "a type parameter").text;
    };
    if (stream.peek().kind === "upper" || (stream.peek().kind === "lower" && !this.#isWildcard()))
      return [];
    if (stream.peek().kind === "keyword" || stream.is("=")) stream.fail("the name of a type");
    if (!stream.accept("(")) return [parameter()];
    const parameters = stream.separated(",", parameter);
    stream.expect(")");
    return parameters;
  }

  #body(body: Partial<TypeDeclaration>, isConstraint = false): void {
    const { stream } = this;
    stream.accept("private");
    if (stream.accept("..")) body.isExtensible = true;
    else if (stream.is("{")) body.fields = this.#fields();
    else if (this.#startsConstructors()) body.constructors = this.#constructors();
    else if (body.manifest) stream.fail("constructors or fields");
    else {
      body.manifest = this.type();
      if (!isConstraint && stream.accept("=")) this.#body(body);
    }
  }

  #startsConstructors(): boolean {
    const { stream } = this;
    if (stream.peek().kind === "upper") return !stream.is(".", 1) && !stream.is("(", 1);
    return stream.is("|") || this.#specialConstructor() !== undefined;
  }

  /** The constructors of lists, booleans and `unit` can be declared again. */
  #specialConstructor(): string | undefined {
    const { stream } = this;
    if (stream.is("[") && stream.is("]", 1)) return "[]";
    if (stream.is("(") && stream.is(")", 1)) return "()";
    if (stream.is("(") && stream.is("::", 1)) return "(::)";
    return /^(true|false)$/.exec(stream.peek().text)?.[0];
  }

  #constructors(): ConstructorDeclaration[] {
    const { stream } = this;
    const isEmpty = stream.accept("|") && /^(keyword|end)$/.test(stream.peek().kind);
    return isEmpty || stream.is(";;")
      ? []
      : stream.separated("|", () => this.#constructorDeclaration());
  }

  #constructorDeclaration(): ConstructorDeclaration {
    const { stream } = this;
    const range = stream.peek();
    const special = this.#specialConstructor();
    if (special) stream.skip();
    const name = special ?? stream.take("upper", "a constructor").text;
    if (stream.accept("of")) return { name, range, ...this.#arguments() };
    // An extension's constructor may be another name for an older one.
    if (stream.accept("=")) stream.separated(".", () => stream.skip());
    if (!stream.accept(":")) return { name, range, args: [] };
    this.#skipQuantifier();
    const content = this.#arguments();
    if (stream.accept("->")) return { name, range, ...content, result: this.#application() };
    return content.args.length === 1
      ? { name, range, args: [], result: content.args[0] }
      : stream.fail('"->"');
  }

  #arguments(): Pick<ConstructorDeclaration, "args" | "fields"> {
    const { stream } = this;
    if (stream.is("{")) return { args: [], fields: this.#fields() };
    return { args: stream.separated("*", () => this.#application()) };
  }

  #fields(): FieldDeclaration[] {
    const { stream } = this;
    const fields: FieldDeclaration[] = [];
    stream.expect("{");
    do {
      stream.accept("mutable");
      const range = stream.take("lower", "the name of a field");
      stream.expect(":");
      this.#skipQuantifier();
      fields.push({ name: range.text, type: this.type(), range });
    } while (stream.accept(";") && !stream.is("}"));
    if (!stream.accept("}")) stream.fail('";" or "}"');
    return fields;
  }

  /** Passes over `'a 'b.`, if that is next. */
  #skipQuantifier(): void {
    const { stream } = this;
    let count = 0;
    while (stream.peek(count).kind === "variable") count++;
    if (count > 0 && stream.is(".", count)) stream.index += count + 1;
  }

  type(): TypeExpression {
    const { stream } = this;
    const start = stream.peek();
    let type = this.#tuple();
    while (stream.accept("->")) {
      this.#tuple();
      type = this.#unsupported("a function", start);
    }
    while (stream.accept("as")) {
      const { text } = stream.take("variable", "a type variable");
      type = { kind: "alias", type, name: text, range: stream.rangeFrom(start) };
    }
    return type;
  }

  #tuple(): TypeExpression {
    const { stream } = this;
    const start = stream.peek();
    const items = stream.separated("*", () => {
      // The label of an argument, or of a tuple's part, is not stored.
      stream.accept("?");
      if (stream.peek().kind === "lower" && stream.is(":", 1)) stream.index += 2;
      return this.#application();
    });
    return items.length === 1 ? items[0] : { kind: "tuple", items, range: stream.rangeFrom(start) };
  }

  /** Reads a type and the names after it, as in `int list option`. */
  #application(): TypeExpression {
    const { stream } = this;
    const start = stream.peek();
    let args = stream.nested(() => this.#atoms());
    for (;;) {
      const isClass = stream.is("#") && !this.#startsLine();
      if (isClass) stream.index++;
      // A name before a colon is the next field's, after a semicolon that is missing.
      if (!this.#startsPath() || stream.is(":", 1)) break;
      const named = this.#path(args);
      args = [isClass ? this.#unsupported("an object", start) : named];
    }
    return args.length === 1 ? args[0] : stream.fail("a type");
  }

  /** One type, or the arguments of a name: several in brackets, or none. */
  #atoms(): TypeExpression[] {
    const { stream } = this;
    const start = stream.peek();
    if (start.kind === "variable" || this.#isWildcard()) {
      stream.index++;
      const kind = start.kind === "variable" ? "variable" : "wildcard";
      return [{ kind, name: start.text, range: start }];
    }
    if ((stream.is("(") && stream.is("module", 1)) || (stream.is("[") && stream.is("%", 1))) {
      stream.skip();
      return [this.#unsupported(start.text === "(" ? "a module" : "a syntax extension", start)];
    }
    if (stream.is("<")) return [this.#object()];
    if (stream.is("[")) return [this.#polymorphic()];
    if (this.#startsLocalOpen()) return [this.#localOpen()];
    if (!stream.accept("(")) return [];
    const types = stream.separated(",", () => this.type());
    stream.expect(")");
    return types;
  }

  #startsLocalOpen(): boolean {
    const { stream } = this;
    let ahead = 0;
    while (stream.peek(ahead).kind === "upper" && stream.is(".", ahead + 1)) ahead += 2;
    return ahead > 0 && stream.is("(", ahead);
  }

  #localOpen(): TypeExpression {
    const { stream } = this;
    const module = this.#modulePath();
    const earlier = this.uses.length;
    stream.expect(".");
    stream.expect("(");
    const type = this.type();
    stream.expect(")");
    for (const use of this.uses.slice(earlier)) (use.opened ??= []).unshift(module);
    return type;
  }

  #object(): TypeExpression {
    const { stream } = this;
    const start = stream.peek();
    let depth = 0;
    do {
      if (stream.peek().kind === "end") stream.fail('">"');
      depth += Number(stream.is("<")) - Number(stream.is(">"));
      stream.skip();
    } while (depth > 0);
    return this.#unsupported("an object", start);
  }

  #polymorphic(): TypeExpression {
    const { stream } = this;
    const start = stream.peek();
    stream.expect("[");
    if (!stream.accept("<")) stream.accept(">");
    stream.accept("|");
    const rows = stream.is("]") ? [] : stream.separated("|", () => this.#row());
    if (stream.accept(">")) while (stream.accept("`")) stream.skip();
    if (!stream.accept("]")) stream.fail('"|" or "]"');
    return { kind: "polymorphic", rows, range: stream.rangeFrom(start) };
  }

  #row(): Row {
    const { stream } = this;
    if (!stream.accept("`")) return { inherited: this.type() };
    const range = stream.take(stream.peek().kind === "lower" ? "lower" : "upper", "a name");
    if (!stream.accept("of")) return { name: range.text, argument: undefined, range };
    stream.accept("&");
    return { name: range.text, argument: stream.separated("&", () => this.type())[0], range };
  }

  #path(args: TypeExpression[]): NamedType {
    const { stream } = this;
    const start = stream.peek();
    let module: ModuleExpression | undefined;
    if (start.kind === "upper") {
      module = this.#modulePath();
      stream.expect(".");
    }
    const name = stream.take("lower", "the name of a type").text;
    const named: NamedType = { kind: "named", module, name, args, range: stream.rangeFrom(start) };
    this.uses.push(named);
    return named;
  }

  /** Reads a path that may apply functors, such as `Map.Make(String)`. */
  #modulePath(outer?: ModuleExpression): ModuleExpression {
    const name = this.stream.take("upper", "the name of a module").text;
    return this.#restOfPath({ kind: "path", module: outer, name });
  }

  #restOfPath(module: ModuleExpression): ModuleExpression {
    const { stream } = this;
    return stream.nested(() => {
      if (stream.accept("(")) {
        const argument = this.#modulePath();
        stream.expect(")");
        return this.#restOfPath({ kind: "application", functor: module, argument });
      }
      if (!stream.is(".") || stream.peek(1).kind !== "upper") return module;
      stream.index++;
      return this.#modulePath(module);
    });
  }

  #startsPath(): boolean {
    const { kind } = this.stream.peek();
    return (
      kind === "lower" || (kind === "upper" && (this.stream.is(".", 1) || this.stream.is("(", 1)))
    );
  }

  /** A `#` that starts a line begins a directive. */
  #startsLine(): boolean {
    return this.stream.source.text[this.stream.peek().offset - 1] === "\n";
  }

  #isWildcard(): boolean {
    return this.stream.peek().kind === "lower" && this.stream.peek().text === "_";
  }

  #unsupported(what: string, start: Token): TypeExpression {
    return { kind: "unsupported", what, range: this.stream.rangeFrom(start) };
  }
}

import { Source, type SourceInput } from "@vm/asm";
import { typeOf, type Hash, type Order, type Schema } from "../schema/type.js";
import { Instantiator } from "./instantiate.js";
import { ItemParser } from "./item-parser.js";
import { Allowance, ModuleEvaluator } from "./modules.js";
import { Scope, type Module } from "./scope.js";
import { standardScope } from "./standard.js";
import type { TypeExpression } from "./syntax.js";
import { TokenStream } from "./token-stream.js";
import { TypeParser } from "./type-parser.js";

/** The options of {@link schemaOf}. A name in one may leave out the modules that it is inside. */
export interface SchemaOptions {
  /** Schemas for types that the sources leave out or abstract, such as `{ "Uint64.t": t.custom(codec) }`. */
  types?: Record<string, Schema>;
  /** By the name of a module that `Map.Make` or `Set.Make` made, the order of its keys. */
  compare?: Record<string, Order>;
  /** By the name of a module that `Hashtbl.Make` made, the hash of its keys. */
  hash?: Record<string, Hash>;
  /**
   * Whether a `Hashtbl.t` is an array of `[key, value]` with the bindings that `Hashtbl.add` has
   * shadowed, of which the last for a key is the visible one. Default: false, for a `Map`.
   */
  keepsShadowed?: boolean;
}

const FILE_NAME = /([A-Za-z][\w']*)(?:\.[^./\\]+)*\.ml(i?)$/;

/**
 * The schema of an OCaml type, such as `"scene list"`. `declarations` is the source that declares the
 * types which it uses, or several, each after those that it needs. A `Source` that is named as a
 * file, such as `scene.ml`, is also the module `Scene`. Throws a `SourceError` for bad text.
 */
export function schemaOf<Plain = unknown>(
  type: SourceInput,
  declarations: SourceInput | readonly SourceInput[] = [],
  options: SchemaOptions = {},
): Schema<Plain> {
  const { types, compare, hash, keepsShadowed = false } = options;
  const allowance = new Allowance();
  const standard = standardScope(
    {
      orderOf: (name) => byName(compare, name),
      hashOf: (name) => byName(hash, name),
      keepsShadowed,
    },
    allowance,
  );
  const inputs = (Array.isArray(declarations) ? declarations : [declarations]) as SourceInput[];
  const scope = scopeAfter(
    inputs.map((input) => Source.from(input)),
    standard,
    allowance,
  );

  const source = typeof type === "string" ? new Source(type, "<type>") : Source.from(type);
  const stream = new TokenStream(source);
  const parser = new TypeParser(stream);
  const expression = stream.diagnostics.recover(() => {
    const whole = parser.type();
    stream.take("end", "the end of the type");
    return whole;
  });
  stream.diagnostics.finish();
  const targets = new ModuleEvaluator(source, allowance).targetsOf(parser.uses, scope);
  const instantiator = new Instantiator(scope, (name) => {
    const supplied = byName(types, name);
    return supplied && typeOf(supplied);
  });
  return instantiator.run(expression as TypeExpression, {
    source,
    targets,
    scope,
    variables: new Map(),
  });
}

/** A file sees earlier files as modules. Text without a file's name is seen as if it came before. */
function scopeAfter(sources: Source[], standard: Scope, allowance: Allowance): Scope {
  const shared = new Scope(standard);
  const opened = new Scope(shared);
  const halves = new Map<string, Module>();
  for (const source of sources) {
    const stream = new TokenStream(source);
    const items = new ItemParser(stream).items();
    stream.diagnostics.finish();
    const [, base = "", mark] = FILE_NAME.exec(source.name) ?? [];
    const name = base.charAt(0).toUpperCase() + base.slice(1);
    const evaluator = new ModuleEvaluator(source, allowance);
    // A file's other half is not a module that it can use.
    if (halves.has(`${name}.ml`) || halves.has(`${name}.mli`)) shared.names.modules.delete(name);
    const own = new Scope(shared);
    const module = evaluator.structure(items, own, name, mark === "i");
    if (mark !== "i" || !halves.has(`${name}.ml`)) opened.names.include(own.names);
    if (!name) {
      shared.names.include(own.names);
      continue;
    }
    halves.set(`${name}.ml${mark}`, module);
    const [implementation, signature] = [halves.get(`${name}.ml`), halves.get(`${name}.mli`)];
    const isPaired = implementation && signature;
    shared.names.modules.set(name, isPaired ? evaluator.seal(implementation, signature) : module);
  }
  return opened;
}

/** The entry for a path such as `Scene.Names.t`, or for the longest end of it that has one. */
function byName<Entry>(
  entries: Record<string, Entry> | undefined,
  path: string,
): Entry | undefined {
  if (!entries) return undefined;
  if (Object.hasOwn(entries, path)) return entries[path];
  const rest = path.slice(path.indexOf(".") + 1);
  // Nearly every module has a `t`, so that needs its module's name.
  return rest === path || rest === "t" ? undefined : byName(entries, rest);
}

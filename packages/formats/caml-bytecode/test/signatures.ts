// Random signatures that compile. Names of every length, and deep modules, put a break at every column.
import fc from "fast-check";

const some = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength });
const padding = fc.noBias(fc.nat(24)).map((length) => "x".repeat(length));
/** Items with names that differ, each of which starts with `prefix`. */
const named = (prefix, item, least, most) =>
  some(fc.tuple(padding, item), least, most).map((all) =>
    all.map(([pad, each], at) => [`${prefix}${at}${pad}`, each]),
  );
const joined = (pairs, between, separator) =>
  pairs.map(([name, each]) => (each === null ? name : `${name}${between}${each}`)).join(separator);

/** A type is open if it may have variables and rows, as only that of a value may. */
function typeOf(isOpen, depth) {
  const leaves = ["int", "string", "Buffer.t", "Format.formatter", "(module Set.OrderedType)"];
  const leaf = fc.constantFrom(...leaves, ...(isOpen ? ["'a", "'element", "'c", "_"] : []));
  if (depth === 0) return leaf;
  const inner = typeOf(isOpen, depth - 1);
  const label = fc
    .tuple(fc.constantFrom("", "l", "?o"), padding)
    .map(([start, pad]) => start && `${start}${pad}:`);
  const choice = (...open) => fc.constantFrom(...(isOpen ? open : open.slice(0, 1)));
  return fc.oneof(
    leaf,
    fc
      .tuple(some(fc.tuple(label, inner), 1, 4), inner)
      .map(([args, result]) => `(${joined(args, "", " -> ")} -> ${result})`),
    some(inner, 2, 4).map((items) => `(${items.join(" * ")})`),
    inner.map((item) => `${item} list`),
    some(inner, 2, 2).map((args) => `(${args.join(", ")}) Hashtbl.t`),
    inner.map((item) => `(module Set.OrderedType with type t = ${item})`),
    fc
      .tuple(named("m", inner, 1, 3), choice("", "; .."))
      .map(([methods, rest]) => `< ${joined(methods, " : ", "; ")}${rest} >`),
    fc
      .tuple(choice("", ">", "<"), named("`T", fc.option(inner), 1, 4), fc.nat(2))
      .map(([mark, tags, count]) => {
        const required =
          mark === "<" && count > 0
            ? ` > ${tags
                .slice(0, count)
                .map(([name]) => name)
                .join(" ")}`
            : "";
        return `[${mark} ${joined(tags, " of ", " | ")}${required} ]`;
      }),
  );
}

const [open, closed] = [typeOf(true, 3), typeOf(false, 2)];
const record = named("f", closed, 1, 4).map((fields) => `{ ${joined(fields, " : ", "; ")} }`);
const constructors = named("C", fc.option(fc.oneof(closed, record)), 1, 4).map((all) =>
  joined(all, " of ", " | "),
);
const body = named("m", closed, 0, 3).map(
  (all) => `object ${all.map(([name, type]) => `method ${name} : ${type}`).join(" ")} end`,
);

function signatureOf(depth) {
  const inner = depth > 0 ? [signatureOf(depth - 1)] : [];
  const items = [
    open.map((type) => (name) => `val v${name} : ${type}`),
    fc.oneof(closed, record, constructors).map((right) => (name) => `type t${name} = ${right}`),
    closed.map((type) => (name) => `exception E${name} of ${type}`),
    fc.tuple(closed, body).map(
      ([from, to]) =>
        (name) =>
          `class c${name} : ${from} -> ${to}`,
    ),
    ...inner.map((each) => each.map((text) => (name) => `module M${name} : ${text}`)),
    ...inner.map((each) =>
      some(each, 2, 2).map(
        ([from, to]) =>
          (name) =>
            `module F${name} : functor (P${name} : ${from}) -> ${to}`,
      ),
    ),
  ];
  return named("", fc.oneof(...items), 0, 3).map(
    (all) => `sig ${all.map(([name, write]) => write(name)).join("\n")} end`,
  );
}

export const signatures = fc
  .tuple(signatureOf(2), fc.oneof(fc.constant(0), fc.nat(18)))
  .map(([text, depth]) => `${"sig module Deep : ".repeat(depth)}${text}${" end".repeat(depth)}`);

import { execFileSync } from "node:child_process";

// Both listings are brought to one form: a line for each instruction and for each handler.

/** Java prints some floats with more digits than they need, so numbers are compared by value. */
function floatKey(digits, suffix) {
  const value = suffix === "f" ? Math.fround(Number(digits)) : Number(digits);
  return `${Object.is(value, -0) ? "-0" : value}${suffix}`;
}

/** javap prints half a surrogate pair as "?", and drops spaces at the end of a line. */
function stringKey(text) {
  return `string ${JSON.stringify(text.replace(/\p{Surrogate}/gu, "?").replace(/ +$/, ""))}`;
}

const ESCAPES = { b: "\b", t: "\t", n: "\n", f: "\f", r: "\r" };

function unescape(text) {
  return text.replace(/\\(u[\da-f]{4}|.)/g, (_, code) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

function fromComment(op, comment, owner) {
  const [, kind, rest] = /^(\w+) ?(.*)$/s.exec(comment);
  const plain = rest.replaceAll('"', "");
  switch (kind) {
    case "String":
      return stringKey(unescape(rest));
    case "long":
      return rest.toUpperCase();
    case "float":
    case "double":
      return floatKey(rest.slice(0, -1), kind[0]);
    case "class":
      return op.startsWith("ldc") ? `class ${plain}` : plain;
    case "Field":
    case "Method":
    case "InterfaceMethod":
      return plain.includes(".") ? plain : `${owner}.${plain}`;
    case "MethodHandle":
      return plain.replace(/^REF_/, "");
    default:
      return plain;
  }
}

function fromJavap(listing, owner) {
  const joined = listing.replace(
    /switch +\{.*\n([^}]*)\n +\}/g,
    (_, cases) => `switch ${cases.trim().split(/\n +/).join(", ")}`,
  );
  return joined.split("\n").flatMap((line) => {
    const handler = /^ +(\d+) +(\d+) +(\d+) +(?:Class )?(.*)$/.exec(line);
    if (handler) return `catch ${handler[4]} from ${handler[1]} to ${handler[2]} at ${handler[3]}`;
    const [, pc, op, operands, comment] =
      /^ *(\d+): (\w+) *(.*?) *(?:\/\/ (.*))?$/s.exec(line) ?? [];
    if (!pc) return [];
    const dimensions = op === "multianewarray" ? `, ${operands.split(/ +/)[1]}` : "";
    const resolved = comment ? fromComment(op, comment, owner) + dimensions : operands;
    return `${pc}: ${op} ${resolved}`.trimEnd();
  });
}

/** The code of each file, by `javap -c`. */
export function javapCode(paths, owners) {
  const options = [
    "-J-Dfile.encoding=UTF-8",
    "-J-Dstdout.encoding=UTF-8",
    "-J-XX:TieredStopAtLevel=1",
    "-c",
    "-p",
  ];
  const output = execFileSync("javap", [...options, ...paths], { maxBuffer: 2 ** 30 });
  const listings = String(output).split(/^\}\n/m);
  return owners.map((owner, index) => fromJavap(listings[index], owner));
}

/** The code in a listing of ours. */
export function ownCode(listing) {
  const lines = listing.split("\n").filter((line) => /^ +(\d+: |catch )/.test(line));
  return lines.map((line) =>
    line
      .trim()
      .replace(/^(\d+: ldc\w* )(".*")$/, (_, start, text) => start + stringKey(JSON.parse(text)))
      .replace(
        /^(\d+: ldc\w* )(-?(?:\d\S*|NaN|Infinity))([fd])$/,
        (_, start, ...parts) => start + floatKey(parts[0], parts[1]),
      ),
  );
}

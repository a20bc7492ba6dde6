import type { Assembly } from "@vm/asm";
import { EncodeError } from "@vm/binary";
import * as java from "@vm/java-class";
import * as jars from "@vm/java-class/jar";
import { OptionError } from "@vm/machine";
import type { Input, NamedBytes, Options } from "../adapter.js";
import { identifyArchive } from "../archive/kind.js";
import { InputError } from "../errors.js";
import { longFlag } from "../option-text.js";
import { convertToJeff } from "./jeff-from-classes.js";

interface JarSettings extends jars.JarLimits {
  relocate?: string[];
  keepStrings?: boolean;
}

const JAR_OPTIONS = ["relocate", "keepStrings", "maxInflatedSize"];

export function convert(inputs: Input[], target: string, options: Options): Assembly {
  const isJar = target === "jar";
  const foreign = Object.keys(options).find((name) => JAR_OPTIONS.includes(name) !== isJar);
  if (foreign) throw new OptionError(`${longFlag(foreign)} does not go with --to ${target}`);
  return isJar ? convertToJar(inputs, options) : convertToJeff(inputs, options);
}

export function stripClass({ name, bytes }: NamedBytes): Assembly {
  const warnings: string[] = [];
  return toAssembly(name, { bytes: java.strip(bytes, { warnings }), warnings });
}

export function stripJar({ name, bytes }: NamedBytes, limits: jars.JarLimits): Assembly {
  return toAssembly(name, jars.stripJar(bytes, limits));
}

function convertToJar(inputs: Input[], settings: JarSettings): Assembly {
  const { relocate = [], keepStrings, maxInflatedSize } = settings;
  const moves = relocate.map(readMove);
  const [jar] = inputs;
  if (inputs.length > 1)
    throw new OptionError(`--to jar takes one jar, not ${inputs.length} files`);
  const kind = identifyArchive(jar);
  if (!kind || kind === "escript") throw new InputError("--to jar takes a jar, and this is none");
  try {
    const result = jars.relocateJar(jar.bytes, moves, { strings: !keepStrings, maxInflatedSize });
    if (kind === "jmod") result.warnings.push("the result is a jmod, as the input is");
    return toAssembly(jar.name, result);
  } catch (error) {
    const isBadMove = error instanceof EncodeError && error.path === "moves";
    throw isBadMove ? new OptionError(`--relocate: ${error.reason}`) : error;
  }
}

function readMove(text: string): [string, string] {
  const [from, to, ...rest] = text.split("=").map((name) => name.trim());
  if (from && to && rest.length === 0) return [from, to];
  throw new OptionError(`--relocate takes OLD=NEW, as in a.b=c.d, not "${text}"`);
}

function toAssembly(name: string, { bytes, warnings }: jars.RewrittenJar): Assembly {
  return {
    bytes,
    warnings: warnings.map((text) => ({ severity: "warning", message: `${name}: ${text}` })),
  };
}

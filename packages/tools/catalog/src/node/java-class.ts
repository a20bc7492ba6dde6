import { existsSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { SourceError, type Diagnostic } from "@vm/asm";
import { InputError, type Adapter, type Format, type Input, type Options } from "@vm/catalog";
import { createHierarchy, DecodeError, type FindClass, type Hierarchy } from "@vm/java-class";
import { findIn, findInJdk } from "@vm/java-class/node";
import { javaSource } from "../adapters/java-source.js";

/** Java's adapter, with an assembler that finds classes in the JDK and on a class path. */
export function withClassPath(adapter: Adapter): Adapter {
  const { assemble, language } = javaSource(adapter.format as Format, hierarchyFor);
  return {
    ...adapter,
    language,
    assemble(input, options) {
      try {
        return assemble(input, options);
      } catch (error) {
        throw error instanceof SourceError
          ? new SourceError(error.diagnostics.map(withRemedy))
          : error;
      }
    },
  };
}

function withRemedy(diagnostic: Diagnostic): Diagnostic {
  const { message } = diagnostic;
  if (!message.includes("the hierarchy has no class")) return diagnostic;
  const isOfJdk = message.includes("no class java/");
  const remedy = isOfJdk ? "set JAVA_HOME to a JDK" : "give its jar or folder with --class-path";
  return { ...diagnostic, message: `${message}; ${remedy}` };
}

function hierarchyFor({ name }: Input, { classPath }: Options): Hierarchy {
  const given = (classPath as string[] | undefined)?.flatMap((list) => list.split(delimiter));
  const missing = given?.find((path) => !existsSync(path));
  if (missing !== undefined)
    throw new InputError(`the class path has "${missing}", which is not there`);
  const finders = (given ?? [dirname(name), "."].filter(existsSync)).map(findIn);

  // Exact text asks for no class, and so need not wait for the JDK.
  let findInstalled: FindClass | undefined;
  return createHierarchy((wanted) => {
    let bytes = (findInstalled ??= openJdk())(wanted);
    for (const find of finders) bytes ??= find(wanted);
    return bytes;
  });
}

/** Many sources need no JDK, so it is no error that none is installed. A wrong JAVA_HOME is one. */
function openJdk(): FindClass {
  try {
    return findInJdk();
  } catch (error) {
    if (error instanceof DecodeError || !(error instanceof Error)) throw error;
    if (process.env.JAVA_HOME) throw new InputError(`JAVA_HOME is wrong: ${error.message}`);
    return () => undefined;
  }
}

import { EncodeError } from "@vm/binary";
import type { ClassOutline } from "@vm/java-class";
import type { SymbolicName } from "./model/index.js";

/** An `EncodeError` that knows the class, and perhaps the member, that cannot be written. */
export class ClassError extends EncodeError {
  constructor(
    /** The name of the class. */
    readonly className: string,
    /** The field or method, if one is to blame. */
    readonly member: SymbolicName | undefined,
    reason: string,
    path = "",
  ) {
    super(path, `${className}${member ? `.${member.name}:${member.descriptor}` : ""}: ${reason}`);
  }
}

/** The error again, with the class and the member that its path leads to. */
export function blameClass(
  { name, fields, methods }: Pick<ClassOutline, "name" | "fields" | "methods">,
  { path, reason }: EncodeError,
): ClassError {
  const [, list, index] = /^(?:classes\[\d+\]\.)?(fields|methods)\[(\d+)\]/.exec(path) ?? [];
  const member = list ? (list === "fields" ? fields : methods)[Number(index)] : undefined;
  return new ClassError(name, member, reason, path);
}

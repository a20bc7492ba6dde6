import type { Input } from "../codec.js";
import { AccessFlags } from "../flags.js";

// Which damage the JVM overlooks. The rules are those of HotSpot in Java 17.

const JAVA_5 = 49;
const JAVA_7 = 51;
const JAVA_11 = 55;
const JAVA_16 = 60;
const JAVA_17 = 61;
const INNER_CLASS_SIZE = 8;
const PARAMETER_SIZE = 4;

/** The version from which the JVM checks each attribute. It never checks those that are not here. */
const CHECKED_FROM: Partial<Record<string, number>> = {
  Code: 0,
  Deprecated: 0,
  Exceptions: 0,
  LineNumberTable: 0,
  LocalVariableTable: 0,
  SourceFile: 0,
  Synthetic: 0,
  EnclosingMethod: JAVA_5,
  LocalVariableTypeTable: JAVA_5,
  Signature: JAVA_5,
  BootstrapMethods: JAVA_7,
  NestHost: JAVA_11,
  NestMembers: JAVA_11,
  Record: JAVA_16,
  PermittedSubclasses: JAVA_17,
};

/** Whether the JVM would load the class although an attribute holds this damaged data. */
export function isIgnored(
  { majorVersion, memberFlags }: Input,
  name: string,
  data: Uint8Array,
): boolean {
  switch (name) {
    case "ConstantValue":
      return (memberFlags & AccessFlags.static) === 0;
    case "StackMapTable":
      // A class of Java 6 may fall back on the old verifier, which needs no frames.
      return majorVersion < JAVA_7 || data.length === 0;
    case "MethodParameters":
      // Only reflection looks at the names.
      return data.length === 1 + data[0] * PARAMETER_SIZE;
    case "InnerClasses": {
      // Before Java 5 the JVM reads as many entries as are counted, whatever the length says.
      const count = (data[0] << 8) | data[1];
      return majorVersion < JAVA_5 && data.length !== 2 + count * INNER_CLASS_SIZE;
    }
    default:
      return majorVersion < (CHECKED_FROM[name] ?? Infinity);
  }
}

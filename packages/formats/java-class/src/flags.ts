/** The bits of `accessFlags`. Some have one meaning for a class, and another for a member. */
export const AccessFlags = {
  public: 0x0001,
  private: 0x0002,
  protected: 0x0004,
  static: 0x0008,
  final: 0x0010,
  super: 0x0020,
  synchronized: 0x0020,
  volatile: 0x0040,
  bridge: 0x0040,
  transient: 0x0080,
  varargs: 0x0080,
  native: 0x0100,
  interface: 0x0200,
  abstract: 0x0400,
  strict: 0x0800,
  synthetic: 0x1000,
  annotation: 0x2000,
  enum: 0x4000,
  module: 0x8000,
  mandated: 0x8000,
} as const;

type FlagName = keyof typeof AccessFlags;

/** What has access flags. */
export type FlagOwner = "class" | "field" | "method" | "parameter";

const COMMON: FlagName[] = ["public", "private", "protected", "static", "final", "synthetic"];
const NAMES: Record<FlagOwner, FlagName[]> = {
  class: [...COMMON, "super", "interface", "abstract", "annotation", "enum", "module"],
  field: [...COMMON, "volatile", "transient", "enum"],
  method: [...COMMON, "synchronized", "bridge", "varargs", "native", "abstract", "strict"],
  parameter: ["final", "synthetic", "mandated"],
};

/** The name of each bit that is set, lowest first. A bit with no meaning there is in hexadecimal. */
export function flagNames(accessFlags: number, owner: FlagOwner): string[] {
  const names: string[] = [];
  for (let bit = 1; bit <= 0x8000; bit <<= 1) {
    if ((accessFlags & bit) === 0) continue;
    names.push(NAMES[owner].find((name) => AccessFlags[name] === bit) ?? `0x${bit.toString(16)}`);
  }
  return names;
}

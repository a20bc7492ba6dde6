import type { ClassOutline } from "./model/index.js";

export const MAGIC = 0xcafebabe;
export const FIRST_MAJOR = 45;
/** From Java 6 a class may have frames, and from Java 7 it must. */
export const FIRST_MAJOR_WITH_FRAMES = 50;
export const FIRST_MAJOR_NEEDING_FRAMES = 51;
const FIRST_MODERN_MINOR = 3;
const JAVA_5_MAJOR = 49;
const JAVA_12_MAJOR = 56;
const PREVIEW_MINOR = 0xffff;

/** The version of a class file. */
export type Version = Pick<ClassOutline, "majorVersion" | "minorVersion">;

/** Before 45.3, the three numbers that start a Code attribute are half as wide. */
export function hasShortCode({ majorVersion, minorVersion }: Version): boolean {
  return majorVersion === FIRST_MAJOR && minorVersion < FIRST_MODERN_MINOR;
}

/** The release that a version belongs to, such as `Java 1.4` or `Java 21 preview`. */
export function releaseName(version: Version): string {
  const { majorVersion, minorVersion } = version;
  const number = majorVersion - FIRST_MAJOR + 1;
  if (hasShortCode(version)) return "before Java 1.0";
  if (majorVersion === FIRST_MAJOR) return "Java 1.0 or 1.1";
  if (majorVersion < JAVA_5_MAJOR) return `Java 1.${number}`;
  const isPreview = majorVersion >= JAVA_12_MAJOR && minorVersion === PREVIEW_MINOR;
  return `Java ${number}${isPreview ? " preview" : ""}`;
}

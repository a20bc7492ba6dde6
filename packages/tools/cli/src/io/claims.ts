import type { BigIntStats } from "node:fs";
import { oneLine, usageFailure } from "../errors.js";

// One command must not write over a file that it reads, nor write two results to one file.

/** A use of a file by the command. */
interface Claim {
  path: string;
  /** The option that names it as an output. Absent for an input. */
  flag?: string;
}

const claims = new Map<string, Claim>();

/** Forgets the files of the command that ran before. */
export function releaseClaims(): void {
  claims.clear();
}

/** What tells a file from every other, whatever path or link leads to it. */
export function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** Notes that the command reads a file, or writes it, and refuses a use that would destroy another. */
export function claim(identity: string, use: Claim): void {
  const other = claims.get(identity);
  claims.set(identity, other ?? use);
  if (!other || other.flag === use.flag) return;
  const [output, victim] = use.flag ? [use, other] : [other, use];
  const role = victim.flag ? `the output of ${victim.flag}` : "an input";
  throw usageFailure(
    oneLine(
      `${output.flag ?? ""} ${output.path} would write over ${victim.path}, which is ${role}`,
    ),
  );
}

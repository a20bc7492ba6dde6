const FILE_TYPES: Partial<Record<number, string>> = {
  1: "object file",
  2: "executable",
  3: "shared object",
  4: "core dump",
};

const MACHINES: Partial<Record<number, string>> = {
  0: "no processor",
  2: "SPARC",
  3: "x86",
  4: "68000",
  8: "MIPS",
  20: "PowerPC",
  21: "PowerPC64",
  22: "S/390",
  40: "Arm",
  42: "SuperH",
  62: "x86-64",
  83: "AVR",
  94: "Xtensa",
  105: "MSP430",
  183: "AArch64",
  243: "RISC-V",
  247: "BPF",
  258: "LoongArch",
};

const SEGMENT_TYPES: Partial<Record<number, string>> = {
  0: "NULL",
  1: "LOAD",
  2: "DYNAMIC",
  3: "INTERP",
  4: "NOTE",
  6: "PHDR",
  7: "TLS",
  0x6474e550: "GNU_EH_FRAME",
  0x6474e551: "GNU_STACK",
  0x6474e552: "GNU_RELRO",
  0x6474e553: "GNU_PROPERTY",
};

/** A file's `type` in words, such as "executable". */
export function fileTypeName(type: number): string {
  return FILE_TYPES[type] ?? `file of type ${type}`;
}

/** The name of a file's `machine`, such as "Arm", or its number if it is not a common one. */
export function machineName(machine: number): string {
  return MACHINES[machine] ?? `machine ${machine}`;
}

/** A segment's `type` as `readelf` names it, or its number if it is not a common one. */
export function segmentTypeName(type: number): string {
  return SEGMENT_TYPES[type] ?? `0x${type.toString(16)}`;
}

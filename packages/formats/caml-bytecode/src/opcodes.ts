/**
 * What each operand is: `n` a number, `j` a code offset, `g` a global, `p` a primitive. `SWITCH` and
 * `CLOSUREREC` end with a table of offsets.
 */
export type Signature = string;

function numbered(name: string, from: number, to: number, signature = ""): [string, Signature][] {
  return Array.from({ length: to - from + 1 }, (_, at) => [`${name}${from + at}`, signature]);
}

function alike(names: string, signature = ""): [string, Signature][] {
  return names.split(" ").map((name) => [name, signature]);
}

/** Every instruction up to OCaml 5, in the order of its opcode, under its latest name. */
export const OPCODES: readonly (readonly [name: string, operands: Signature])[] = [
  ...numbered("ACC", 0, 7),
  ["ACC", "n"],
  ["PUSH", ""],
  ...numbered("PUSHACC", 0, 7),
  ...alike("PUSHACC POP ASSIGN", "n"),
  ...numbered("ENVACC", 1, 4),
  ["ENVACC", "n"],
  ...numbered("PUSHENVACC", 1, 4),
  ["PUSHENVACC", "n"],
  ["PUSH_RETADDR", "j"],
  ["APPLY", "n"],
  ...numbered("APPLY", 1, 3),
  ["APPTERM", "nn"],
  ...numbered("APPTERM", 1, 3, "n"),
  ["RETURN", "n"],
  ["RESTART", ""],
  ["GRAB", "n"],
  ["CLOSURE", "nj"],
  ["CLOSUREREC", "n"],
  ...alike("OFFSETCLOSUREM3 OFFSETCLOSURE0 OFFSETCLOSURE3"),
  ["OFFSETCLOSURE", "n"],
  ...alike("PUSHOFFSETCLOSUREM3 PUSHOFFSETCLOSURE0 PUSHOFFSETCLOSURE3"),
  ["PUSHOFFSETCLOSURE", "n"],
  ...alike("GETGLOBAL PUSHGETGLOBAL", "g"),
  ...alike("GETGLOBALFIELD PUSHGETGLOBALFIELD", "gn"),
  ["SETGLOBAL", "g"],
  ["ATOM0", ""],
  ["ATOM", "n"],
  ["PUSHATOM0", ""],
  ["PUSHATOM", "n"],
  ["MAKEBLOCK", "nn"],
  ...numbered("MAKEBLOCK", 1, 3, "n"),
  ["MAKEFLOATBLOCK", "n"],
  ...numbered("GETFIELD", 0, 3),
  ...alike("GETFIELD GETFLOATFIELD", "n"),
  ...numbered("SETFIELD", 0, 3),
  ...alike("SETFIELD SETFLOATFIELD", "n"),
  ...alike("VECTLENGTH GETVECTITEM SETVECTITEM GETBYTESCHAR SETBYTESCHAR"),
  ...alike("BRANCH BRANCHIF BRANCHIFNOT", "j"),
  ...alike("SWITCH BOOLNOT"),
  ["PUSHTRAP", "j"],
  ...alike("POPTRAP RAISE CHECK_SIGNALS"),
  ...numbered("C_CALL", 1, 5, "p"),
  ["C_CALLN", "np"],
  ...numbered("CONST", 0, 3),
  ["CONSTINT", "n"],
  ...numbered("PUSHCONST", 0, 3),
  ["PUSHCONSTINT", "n"],
  ...alike("NEGINT ADDINT SUBINT MULINT DIVINT MODINT ANDINT ORINT XORINT LSLINT LSRINT ASRINT"),
  ...alike("EQ NEQ LTINT LEINT GTINT GEINT"),
  ...alike("OFFSETINT OFFSETREF", "n"),
  ...alike("ISINT GETMETHOD"),
  ...alike("BEQ BNEQ BLTINT BLEINT BGTINT BGEINT", "nj"),
  ...alike("ULTINT UGEINT"),
  ...alike("BULTINT BUGEINT", "nj"),
  ["GETPUBMET", "nn"],
  ...alike("GETDYNMET STOP EVENT BREAK RERAISE RAISE_NOTRACE GETSTRINGCHAR PERFORM RESUME"),
  ...alike("RESUMETERM REPERFORMTERM", "n"),
];

export const CODES = /* @__PURE__ */ new Map(OPCODES.map(([name], code) => [name, code]));

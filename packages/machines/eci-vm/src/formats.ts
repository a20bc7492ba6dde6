/**
 * An instruction: its name, its operands in the order that source text has them, and its effect.
 *
 * An operand is a field of the format. One whose name starts with `r` is a register and any other
 * a number, unless a suffix says otherwise. An effect is an action, the register that it writes or
 * stores, and an expression that is worked out from left to right, with no precedence.
 */
export type Row = readonly [name: string, operands: string, effect: string];

/** Instructions that share a layout. The `op` field and the opcode number count up along them. */
export interface Format {
  /** The fixed leading bits, then each field with its width. */
  layout: string;
  firstNumber: number;
  rows: readonly Row[];
}

/** Each has a near and a far format, with the rows in the same order. */
function registerBranches(prefix: string): Row[] {
  const operators = { NE: "!=", EQ: "==", LT: "<", GE: ">=", LTU: "<u", GEU: ">=u" };
  return Object.entries(operators).map(([name, operator]) => [
    prefix + name,
    "r1 r2 pcr",
    `branch: r1 ${operator} r2`,
  ]);
}

function constantBranches(prefix: string): Row[] {
  return [
    [`${prefix}NEC`, "r1 imm/signed pcr", "branch: r1 != imm"],
    [`${prefix}EQC`, "r1 imm/signed pcr", "branch: r1 == imm"],
    [`${prefix}LTC`, "r1 imm/signed pcr", "branch: r1 < imm"],
    [`${prefix}GEC`, "r1 imm/signed pcr", "branch: r1 >= imm"],
    [`${prefix}GTC`, "r1 imm/signed pcr", "branch: r1 > imm"],
    [`${prefix}LEC`, "r1 imm/signed pcr", "branch: r1 <= imm"],
    [`${prefix}LTUC`, "r1 imm pcr", "branch: r1 <u imm"],
    [`${prefix}GEUC`, "r1 imm pcr", "branch: r1 >=u imm"],
    [`${prefix}LEUC`, "r1 imm pcr", "branch: r1 <=u imm"],
    [`${prefix}GTUC`, "r1 imm pcr", "branch: r1 >u imm"],
    [`${prefix}WNEC`, "r1 imm/signed pcr", "branch: r1 mem4 != imm"],
    [`${prefix}WEQC`, "r1 imm/signed pcr", "branch: r1 mem4 == imm"],
  ];
}

function format(layout: string, firstNumber: number, rows: readonly Row[]): Format {
  return { layout, firstNumber, rows };
}

/** Annex B, in its own order. The README says where the two editions had to be reconciled. */
export function listFormats(): Format[] {
  return [
    format("0 op:5 r1:5 rd:5", 16, [
      ["MOV", "r1 rd", "set rd: r1"],
      ["ADD2", "r1 rd", "set rd: rd + r1"],
      ["SUB2", "r1 rd", "set rd: rd - r1"],
      ["MUL2", "r1 rd", "set rd: rd * r1"],
      ["AND2", "r1 rd", "set rd: rd & r1"],
      ["OR2", "r1 rd", "set rd: rd | r1"],
      ["XOR2", "r1 rd", "set rd: rd ^ r1"],
      ["SLL2", "r1 rd", "set rd: rd << r1"],
      ["SRL2", "r1 rd", "set rd: rd >>u r1"],
      ["SRA2", "r1 rd", "set rd: rd >> r1"],
      ["NE2", "r1 rd", "set rd: rd != r1"],
      ["EQ2", "r1 rd", "set rd: rd == r1"],
      ["NEZ", "r1 rd", "set rd: r1 != 0"],
      ["EQZ", "r1 rd", "set rd: r1 == 0"],
      ["LTZ", "r1 rd", "set rd: r1 < 0"],
      ["GEZ", "r1 rd", "set rd: r1 >= 0"],
      ["GTZ", "r1 rd", "set rd: r1 > 0"],
      ["LEZ", "r1 rd", "set rd: r1 <= 0"],
      ["EXTB", "r1 rd", "set rd: r1 << 24 >> 24"],
      ["EXTH", "r1 rd", "set rd: r1 << 16 >> 16"],
      ["ZEXTB", "r1 rd", "set rd: r1 & 0xff"],
      ["ZEXTH", "r1 rd", "set rd: r1 & 0xffff"],
      ["ABS", "r1 rd", "set rd: r1 >> 31 | 1 * r1"],
      ["NEG", "r1 rd", "set rd: 0 - r1"],
      ["NOT", "r1 rd", "set rd: r1 ^ -1"],
      ["XNOR2", "r1 rd", "set rd: rd ^ r1 ^ -1"],
      ["MASKHI", "r1 rd", "set rd: -1 >>u r1 ^ -1"],
    ]),
    format("100 op:3 r1:5 rd:5 imm:32", 136, [
      ["ADDI", "r1 imm rd", "set rd: r1 + imm"],
      ["RSUBI", "r1 imm rd", "set rd: imm - r1"],
      ["ANDI", "r1 imm rd", "set rd: r1 & imm"],
      ["ORI", "r1 imm rd", "set rd: r1 | imm"],
      ["XORI", "r1 imm rd", "set rd: r1 ^ imm"],
      ["MULI", "r1 imm rd", "set rd: r1 * imm"],
      ["MACI", "r1 imm rd", "set rd: r1 * imm + rd"],
      ["ADDMXI", "r1 imm rd", "set rd: r1 + imm %u 0x7fffffff"],
    ]),
    format("101000 op:2", 0, [
      ["ENTER0", "", "enter: 0"],
      ["RETURN", "", "leaveAndReturn"],
      ["RETURNL", "", "return"],
      ["LEAVE", "", "leave"],
    ]),
    format("10100100 op:3 rd:5", 8, [
      ["INC", "rd", "set rd: rd + 1"],
      ["DEC", "rd", "set rd: rd - 1"],
      ["JMPR", "rd", "jumpIndirect: rd"],
      ["CALLR", "rd", "callIndirect: rd"],
      ["CLR", "rd", "set rd: 0"],
    ]),
    format("1010010100000 op:4 r1:5 r2:5 rd:5", 80, [
      ["SDIV", "r1 r2 rd", "set rd: r1 / r2"],
      ["SMOD", "r1 r2 rd", "set rd: r1 % r2"],
      ["UDIV", "r1 r2 rd", "set rd: r1 /u r2"],
      ["UMOD", "r1 r2 rd", "set rd: r1 %u r2"],
      ["TESTBC", "r1 r2/unsigned rd", "set rd: r1 >> r2 & 1 ^ 1"],
    ]),
    format("101001010001 op:4 r1:5 imm:11 pcr:24", 560, constantBranches("JF")),
    format("10101000 op:3 r1:5 imm:16", 96, [
      ["STFP", "r1 imm/signed", "store4 r1: fp + imm"],
      ["LDFP", "imm/signed r1", "set r1: fp + imm mem4"],
      ["MOVC", "imm/signed r1", "set r1: imm"],
      ["SWITCH", "r1 imm", "switch: r1"],
    ]),
    format("1011 op:5 r1:5 r2:5 rd:5", 48, [
      ["ADD", "r1 r2 rd", "set rd: r1 + r2"],
      ["SUB", "r1 r2 rd", "set rd: r1 - r2"],
      ["MUL", "r1 r2 rd", "set rd: r1 * r2"],
      ["AND", "r1 r2 rd", "set rd: r1 & r2"],
      ["OR", "r1 r2 rd", "set rd: r1 | r2"],
      ["XOR", "r1 r2 rd", "set rd: r1 ^ r2"],
      ["SLL", "r1 r2 rd", "set rd: r1 << r2"],
      ["SRA", "r1 r2 rd", "set rd: r1 >> r2"],
      ["SRL", "r1 r2 rd", "set rd: r1 >>u r2"],
      ["SLLI", "r1 r2/unsigned rd", "set rd: r1 << r2"],
      ["SRAI", "r1 r2/unsigned rd", "set rd: r1 >> r2"],
      ["SRLI", "r1 r2/unsigned rd", "set rd: r1 >>u r2"],
      ["NE", "r1 r2 rd", "set rd: r1 != r2"],
      ["EQ", "r1 r2 rd", "set rd: r1 == r2"],
      ["LT", "r1 r2 rd", "set rd: r1 < r2"],
      ["GE", "r1 r2 rd", "set rd: r1 >= r2"],
      ["LTU", "r1 r2 rd", "set rd: r1 <u r2"],
      ["GEU", "r1 r2 rd", "set rd: r1 >=u r2"],
      ["ANDB", "r1 r2/unsigned rd", "set rd: 1 << r2 & r1"],
      ["ORB", "r1 r2/unsigned rd", "set rd: 1 << r2 | r1"],
      ["XORB", "r1 r2/unsigned rd", "set rd: 1 << r2 ^ r1"],
      ["LDSB", "r1 r2 rd", "set rd: r1 + r2 smem1"],
      ["LDUB", "r1 r2 rd", "set rd: r1 + r2 umem1"],
      ["LDSH", "r1 r2 rd", "set rd: r2 << 1 + r1 smem2"],
      ["LDUH", "r1 r2 rd", "set rd: r2 << 1 + r1 umem2"],
      ["LDW", "r1 r2 rd", "set rd: r2 << 2 + r1 mem4"],
      ["LDW1", "r1 r2 rd", "set rd: r1 + r2 mem4"],
      ["STB", "rd r1 r2", "store1 rd: r1 + r2"],
      ["STH", "rd r1 r2", "store2 rd: r2 << 1 + r1"],
      ["STW", "rd r1 r2", "store4 rd: r2 << 2 + r1"],
      ["STW1", "rd r1 r2", "store4 rd: r1 + r2"],
      ["TESTB", "r1 r2/unsigned rd", "set rd: r1 >> r2 & 1"],
    ]),
    format("110000 op:2 pcr:24", 104, [
      ["JMP", "pcr", "jump"],
      ["CALL", "pcr", "call"],
      ["CASE", "pcr", "jump"],
    ]),
    format("110001000 op:2 rd:5 imm:32", 108, [
      ["MOVI", "imm rd", "set rd: imm"],
      ["MOVF", "imm/code rd", "set rd: imm"],
    ]),
    format("110001001 op:5 r1:5 rd:5 imm:32", 144, [
      ["NANDI", "r1 imm rd", "set rd: r1 & imm ^ -1"],
      ["NORI", "r1 imm rd", "set rd: r1 | imm ^ -1"],
      ["XNORI", "r1 imm rd", "set rd: r1 ^ imm ^ -1"],
      ["NEI", "r1 imm rd", "set rd: r1 != imm"],
      ["EQI", "r1 imm rd", "set rd: r1 == imm"],
      ["LTI", "r1 imm rd", "set rd: r1 < imm"],
      ["GEI", "r1 imm rd", "set rd: r1 >= imm"],
      ["GTI", "r1 imm rd", "set rd: r1 > imm"],
      ["LEI", "r1 imm rd", "set rd: r1 <= imm"],
      ["LTUI", "r1 imm rd", "set rd: r1 <u imm"],
      ["GEUI", "r1 imm rd", "set rd: r1 >=u imm"],
      ["GTUI", "r1 imm rd", "set rd: r1 >u imm"],
      ["LEUI", "r1 imm rd", "set rd: r1 <=u imm"],
      ["SMODI", "r1 imm rd", "set rd: r1 % imm"],
      ["SDIVI", "r1 imm rd", "set rd: r1 / imm"],
      ["UMODI", "r1 imm rd", "set rd: r1 %u imm"],
      ["UDIVI", "r1 imm rd", "set rd: r1 /u imm"],
      ["STBI", "rd r1 imm", "store1 rd: r1 + imm"],
      ["STHI", "rd r1 imm", "store2 rd: r1 + imm"],
      ["STWI", "rd r1 imm", "store4 rd: r1 + imm"],
      ["LDSBI", "r1 imm rd", "set rd: r1 + imm smem1"],
      ["LDUBI", "r1 imm rd", "set rd: r1 + imm umem1"],
      ["LDSHI", "r1 imm rd", "set rd: r1 + imm smem2"],
      ["LDUHI", "r1 imm rd", "set rd: r1 + imm umem2"],
      ["LDWI", "r1 imm rd", "set rd: r1 + imm mem4"],
      ["LDSHAX", "imm r1 rd", "set rd: r1 << 1 + imm smem2"],
      ["LDUHAX", "imm r1 rd", "set rd: r1 << 1 + imm umem2"],
      ["LDWAX", "imm r1 rd", "set rd: r1 << 2 + imm mem4"],
      ["STHAX", "rd imm r1", "store2 rd: r1 << 1 + imm"],
      ["STWAX", "rd imm r1", "store4 rd: r1 << 2 + imm"],
    ]),
    format("11001000000 op:3 r1:5 r2:5 pcr:24", 576, registerBranches("JF")),
    format("11001000110 op:3 r1:5 r2:5 pcr:16", 120, registerBranches("J")),
    format("11001000111000 r1:5 r2:5 s:32 o:32", 112, [["COPY", "r1 s r2 o", "copy r1: r2 + o"]]),
    format("11001001000 op:3 r1:5 r2:5 imm:8", 128, [
      ["STBC", "r2 r1 imm", "store1 r2: r1 + imm"],
      ["STHC", "r2 r1 imm/x2", "store2 r2: r1 + imm"],
      ["STWC", "r2 r1 imm/x4", "store4 r2: r1 + imm"],
      ["LDSBC", "r1 imm r2", "set r2: r1 + imm smem1"],
      ["LDUBC", "r1 imm r2", "set r2: r1 + imm umem1"],
      ["LDSHC", "r1 imm/x2 r2", "set r2: r1 + imm smem2"],
      ["LDUHC", "r1 imm/x2 r2", "set r2: r1 + imm umem2"],
      ["LDWC", "r1 imm/x4 r2", "set r2: r1 + imm mem4"],
    ]),
    format("11001100000000000 op:5 r1:5 rd:5 i1:32 i2:32", 200, [
      ["ADDANDI2", "r1 i1 i2 rd", "set rd: r1 + i1 & i2"],
      ["ADDMULI2", "r1 i1 i2 rd", "set rd: r1 + i1 * i2"],
      ["ADDORI2", "r1 i1 i2 rd", "set rd: r1 + i1 | i2"],
      ["ADDXORI2", "r1 i1 i2 rd", "set rd: r1 + i1 ^ i2"],
      ["MULADDI2", "r1 i1 i2 rd", "set rd: r1 * i1 + i2"],
      ["MULANDI2", "r1 i1 i2 rd", "set rd: r1 * i1 & i2"],
      ["MULORI2", "r1 i1 i2 rd", "set rd: r1 * i1 | i2"],
      ["MULXORI2", "r1 i1 i2 rd", "set rd: r1 * i1 ^ i2"],
      ["RSUBANDI2", "r1 i1 i2 rd", "set rd: i1 - r1 & i2"],
      ["RSUBORI2", "r1 i1 i2 rd", "set rd: i1 - r1 | i2"],
      ["RSUBXORI2", "r1 i1 i2 rd", "set rd: i1 - r1 ^ i2"],
      ["ORADDI2", "r1 i1 i2 rd", "set rd: r1 | i1 + i2"],
      ["ORMULI2", "r1 i1 i2 rd", "set rd: r1 | i1 * i2"],
    ]),
    format("11001100000000010000 op:5 r1:5 s:5 rd:5 imm:32", 232, [
      ["SLLADDI2", "r1 s imm rd", "set rd: r1 << s + imm"],
      ["SLLANDI2", "r1 s imm rd", "set rd: r1 << s & imm"],
      ["SLLORI2", "r1 s imm rd", "set rd: r1 << s | imm"],
      ["SLLRSUBI2", "r1 s imm rd", "set rd: r1 << s * -1 + imm"],
      ["ANDSLLI2", "r1 imm s rd", "set rd: r1 & imm << s"],
    ]),
    format("11001100000000010001 op:5 r1:5 s:5 rd:5 i2:32 i3:32", 392, [
      ["LPAI3", "r1 s i2 i3 rd", "set rd: r1 << s + i2 & i3"],
    ]),
    format("110011000000001 op:7 r1:5 rd:5 i1:32 i2:32 i3:32", 264, [
      ["MAMI3", "r1 i1 i2 i3 rd", "set rd: r1 * i1 & i2 * i3"],
      ["MPMI3", "r1 i1 i2 i3 rd", "set rd: r1 * i1 + i2 * i3"],
      ["MOMI3", "r1 i1 i2 i3 rd", "set rd: r1 * i1 | i2 * i3"],
      ["MPAI3", "r1 i1 i2 i3 rd", "set rd: r1 * i1 + i2 & i3"],
      ["MPOI3", "r1 i1 i2 i3 rd", "set rd: r1 * i1 + i2 | i3"],
      ["RORI3", "r1 i1 i2 i3 rd", "set rd: i1 - r1 | i2 * -1 + i3"],
      ["AMPI3", "r1 i1 i2 i3 rd", "set rd: r1 & i1 * i2 + i3"],
    ]),
    format("110011000000010 op:7 r1:5 rd:5 i1:32 i2:32 i3:32 i4:32", 424, [
      ["MPMPI4", "r1 i1 i2 i3 i4 rd", "set rd: r1 * i1 + i2 * i3 + i4"],
      ["MPOMI4", "r1 i1 i2 i3 i4 rd", "set rd: r1 * i1 + i2 | i3 * i4"],
    ]),
    format("1101 op:4 r1:5 imm:11 pcr:16", 184, constantBranches("J")),
    format("11100000 imm:8", 5, [["ENTERC", "imm/x4", "enter: imm"]]),
    format("1110001 op:1 imm:16", 6, [
      ["ENTER", "imm", "enter: imm"],
      ["SYSCALL", "imm", "syscall: imm"],
    ]),
  ];
}

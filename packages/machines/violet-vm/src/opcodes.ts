/**
 * Every opcode, under the specification's name for it: the mnemonic, then the addressing mode.
 * In mode `ri` the opcode's low four bits hold the register.
 */
export enum Op {
  LD_ri = 0x00,
  ADD_ri = 0x10,
  SUB_ri = 0x20,
  AND_ri = 0x30,
  OR_ri = 0x40,
  LDR_ri = 0x50,
  STR_ri = 0x60,
  NOP_o = 0x70,
  TRANSITION_o = 0x71,
  RTI_o = 0x72,
  CLRCC_o = 0x73,
  SETCC_o = 0x74,
  ADDCC_rr = 0x75,
  SUBCC_rr = 0x76,
  INCW_rr = 0x77,
  DECW_rr = 0x78,
  MULW_rr = 0x79,
  INPUTRST_r = 0x7a,
  INT_r = 0x7b,
  ACK_r = 0x7c,
  WAIT_r = 0x7d,
  WAIT_i = 0x7e,
  RND_r = 0x7f,
  DEC_r = 0x80,
  INC_r = 0x81,
  CLR_r = 0x82,
  NEG_r = 0x83,
  NOT_r = 0x84,
  TST_r = 0x85,
  LD_rr = 0x86,
  ADD_rr = 0x87,
  SUB_rr = 0x88,
  MUL_rr = 0x89,
  AND_rr = 0x8a,
  OR_rr = 0x8b,
  EOR_rr = 0x8c,
  LSL_rr = 0x8d,
  LSR_rr = 0x8e,
  ASR_rr = 0x8f,
  ROL_rr = 0x90,
  ROR_rr = 0x91,
  CMP_rr = 0x92,
  BIT_rr = 0x93,
  LDR_rr = 0x94,
  LDR_rir = 0x95,
  STR_rr = 0x96,
  STR_rir = 0x97,
  LDT_rrw = 0x98,
  LDTW_rw = 0x99,
  INPUT_rw = 0x9a,
  RTIJ_w = 0x9b,
  BRA_w = 0x9c,
  BEQ_w = 0x9d,
  BNE_w = 0x9e,
  BGT_w = 0x9f,
  BGE_w = 0xa0,
  BLT_w = 0xa1,
  BLE_w = 0xa2,
  BHI_w = 0xa3,
  BHS_w = 0xa4,
  BLO_w = 0xa5,
  BLS_w = 0xa6,
  LED_rr = 0xa7,
  PALETTE_rr = 0xa8,
  ECHO_r = 0xa9,
  PUSH_ii = 0xaa,
  PULL_ii = 0xab,
  BSR_w = 0xac,
  RTS_o = 0xad,
  MOTOR_rr = 0xae,
  MIDIPLAY_r = 0xaf,
  MIDISTOP_o = 0xb0,
  WAVPLAY_r = 0xb1,
  WAVSTOP_o = 0xb2,
  MSEC_rr = 0xb3,
  SEC_rr = 0xb4,
  BUT3_r = 0xb5,
  VOL_r = 0xb6,
  MVOL_r = 0xb7,
  PUSHBUTTON_r = 0xb8,
  SRC_rr = 0xb9,
  BRAT_rw = 0xba,
  BSRT_rw = 0xbb,
  OSC_rr = 0xbc,
  INV_rr = 0xbd,
  DIV_rr = 0xbe,
  HSV_o = 0xbf,
  MOTORGET_rr = 0xc0,
  MUSIC_r = 0xc1,
  DOWNLOAD_r = 0xc2,
  MOTORRST_r = 0xc3,
  SEND_rr = 0xc4,
  SENDREADY_r = 0xc5,
  LASTPING_rr = 0xc6,
  TRAME_iiii = 0xc7,
}

/** A letter for each operand: `r` a register, `i` a byte, `w` an address. `o` means none. */
export type Mode = "o" | "i" | "r" | "w" | "ri" | "rr" | "ii" | "rw" | "rir" | "rrw" | "iiii";

/** One form of an instruction. */
export interface Opcode {
  code: Op;
  mnemonic: string;
  mode: Mode;
  /** The bytes that it takes, with its operands. */
  size: number;
}

export const REGISTER_COUNT = 16;

const MODE_SIZES: Record<Mode, number> = {
  o: 1,
  i: 2,
  r: 2,
  w: 3,
  ri: 2,
  rr: 2,
  ii: 3,
  rw: 4,
  rir: 3,
  rrw: 4,
  iiii: 5,
};

/** The form that each byte starts. An unknown opcode has none. */
export const OPCODES: readonly (Opcode | undefined)[] = /* @__PURE__ */ Array.from(
  { length: 256 },
  (_, byte) => {
    if (byte > Op.TRAME_iiii) return undefined;
    const code: Op = byte < Op.NOP_o ? byte & 0xf0 : byte;
    const [mnemonic, mode] = Op[code].toLowerCase().split("_") as [string, Mode];
    return { code, mnemonic, mode, size: MODE_SIZES[mode] };
  },
);

/** The forms of each mnemonic, which is in lower case. */
export const FORMS: ReadonlyMap<string, readonly Opcode[]> = /* @__PURE__ */ groupForms();

function groupForms(): Map<string, Opcode[]> {
  const forms = new Map<string, Opcode[]>();
  for (const [byte, opcode] of OPCODES.entries()) {
    if (opcode?.code !== byte) continue;
    forms.set(opcode.mnemonic, [...(forms.get(opcode.mnemonic) ?? []), opcode]);
  }
  return forms;
}

/** The kind of each operand, as the mode's letters. */
export function operandKinds(mode: Mode): string {
  return mode === "o" ? "" : mode;
}

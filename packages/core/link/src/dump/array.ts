import { blank, Fit, quote, spacesFor, type Attempt, type NotationReader } from "./notation.js";
import { refuseOpenComment, toByte } from "./numbers.js";
import { escapedByte } from "./strings.js";

// An array as C, Java, Python, JavaScript, Go or Rust writes it. What declares it is blanked, and
// all that remains must be brackets, commas and literals, so that no byte can be passed over.

const CHARACTER_OR_COMMENT =
  /('(?:\\[^'\n]+|\\'|[^'\\\n])')|\/\/.*|#(?:include|define|pragma|(?!\S)).*|\/\*[^]*?\*\//g;
/** The second statement that `xxd -i` writes. */
const LENGTH = /^[a-z_][\w ]*_len *= *(\d+);/gim;
const DECLARATION = /^[ \t]*[a-z_][\w \t*&:;<>,[\]]*=/gim;
const DECLARED_SIZE = /\w *\[(\d+)\][\w ]*=|; *(\d+)\] *=|Array\((\d+)\) *\[/;
const WRAPPER =
  /\bnew +\w+ *\[\]|\b(?:new +)?Uint8Array(?:\(\d+\)(?= *\[)|\.of|\.from|(?=\( *\[))|\b(?:bytes|bytearray|Buffer\.from)(?=\( *\[)|\bbyteArrayOf|\bvec!|\[\](?:byte|uint8)|\((?:byte|char|uint8_t|unsigned char)\)|&(?=\[)|(?<=[\]})]\s{0,9});/g;
const TOKEN = /'(?:\\[^'\n]+|\\'|[^'\\\n])'|[()[\]{}]|[^\s,()[\]{}]+/g;
const NUMBER = /^(-?)(0x[\da-f]+|0b[01]+|0o[0-7]+|0[0-7]*|[1-9]\d*)(?:_?u8|u)?$/i;

function withoutComments(text: string): string {
  return text.replace(CHARACTER_OR_COMMENT, (found, character?: string) => {
    return character ?? spacesFor(found);
  });
}

/** Whether a text has more of source code in it than brackets. */
export function isSourceCode(sample: string): boolean {
  const code = withoutComments(sample);
  const hasWrapper = code.search(DECLARATION) >= 0 || code.search(WRAPPER) >= 0;
  return /[[{(]/.test(code) && (hasWrapper || /\{[^]*0x/i.test(code)) && !code.includes('"');
}

function valueOf(token: string): number | undefined {
  if (token.startsWith("'")) {
    const inside = token.slice(1, -1);
    if (inside.startsWith("\\")) return escapedByte(inside);
    return /^'[ -~]'$/.test(token) ? inside.charCodeAt(0) : undefined;
  }
  const match = NUMBER.exec(token.replace(/^B(?=[01]+$)/, "0b"));
  if (!match) return undefined;
  const [, sign, digits] = match;
  const magnitude = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
  return sign ? -magnitude : magnitude;
}

export const array: NotationReader = {
  fit(sample) {
    if (isSourceCode(sample)) return Fit.Likely;
    const tokens = (withoutComments(sample).match(TOKEN) ?? []).filter((t) => /^[\w'-]/.test(t));
    const isBracketed = /^\s*[[{(]/.test(sample);
    if (tokens.length === 0 || tokens.some((token) => valueOf(token) === undefined))
      return Fit.None;
    if (/^\s*[[(]\w+[\])] +\w/.test(sample)) return Fit.None;
    // Nobody writes `[24, 48, 00]` and means decimal and octal.
    if (tokens.some((token) => /^0\d$/.test(token))) return isBracketed ? Fit.Possible : Fit.None;
    const prefixed = tokens.filter((token) => /^(0[xo]|(0b|B)[01]{3}|')/.test(token));
    if (!isBracketed && tokens.every((token) => /^0x/i.test(token))) return Fit.None;
    return isBracketed || (prefixed.length > 0 && sample.includes(",")) ? Fit.Likely : Fit.None;
  },

  read(attempt) {
    refuseOpenComment(attempt);
    const code = withoutComments(attempt.text);
    const body = blank(blank(blank(code, LENGTH), DECLARATION), WRAPPER);
    const open: number[] = [];
    for (const { 0: token, index } of body.matchAll(TOKEN)) {
      if ("([{".includes(token)) open.push(index);
      else if (")]}".includes(token)) open.pop();
      else attempt.output.u8(byteOf(attempt, token, index));
    }
    if (open.length > 0)
      attempt.warnings.push("the array is not closed, so its end may be missing");
    checkSizes(attempt, code);
  },
};

function byteOf(attempt: Attempt, token: string, index: number): number {
  const value = valueOf(token);
  if (value === undefined) attempt.fail(index, `${quote(token)} is not a number or a character`);
  return toByte(attempt, value, token, index);
}

function checkSizes({ output, warnings }: Attempt, code: string): void {
  const arrays = blank(code, LENGTH).match(DECLARATION)?.length ?? 0;
  if (arrays > 1) return void warnings.push(`${arrays} arrays were joined`);
  const match = DECLARED_SIZE.exec(code) ?? code.matchAll(LENGTH).next().value;
  const size = match?.slice(1).join("");
  if (size && Number(size) !== output.length)
    warnings.push(`the array is declared with ${size} items, but ${output.length} are written`);
}

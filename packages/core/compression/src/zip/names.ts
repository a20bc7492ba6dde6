import { decodeUtf8 } from "@vm/binary";

/** Code page 437 from 0x80 up, which is the encoding of a zip archive that states none. */
const CODE_PAGE_437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** Many tools write UTF-8 without setting its flag, so a name that is valid UTF-8 is taken as that. */
export function decodeName(bytes: Uint8Array): string {
  const characterOf = (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : CODE_PAGE_437[byte - 0x80];
  return decodeUtf8(bytes) ?? Array.from(bytes, characterOf).join("");
}

/** The columns of a character's cell. Its last column and last row are blank. */
export const CELL_WIDTH = 6;
export const CELL_HEIGHT = 8;

const FIRST_CHARACTER = 32;

/** From the space on. A glyph is seven rows from the top, each five bits as a digit in base 32. */
const GLYPHS = /* @__PURE__ */ (() =>
  `
  0000000 4444404 aa00000 0avava0 4fke5u4 pp248jj 8kk8lid 4400000 2444442 8444448 0a4v4a0 044v440
  0000448 000e000 0000004 122488g ehhlhhe 4ck444v eh168gv u11e11u iiiv222 vggu11u egguhhe v122444
  ehhehhe ehhf11e 0040040 0040048 0248420 00v0v00 0842480 eh16404 ehnlngf ehhvhhh uhhuhhu fgggggf
  uhhhhhu vgguggv vgguggg fggjhhf hhhvhhh v44444v 31111he hhisihh ggggggv hrlhhhh hpljhhh ehhhhhe
  uhhhugg ehhhhe3 uhhuhhh fgge11u v444444 hhhhhhe hhhaa44 hhhhlrh haa4aah hha4444 v1248gv 6444446
  g884221 c44444c 4ah0000 000000v 8400000 00fhhjd gguhhhu 00fgggf 11fhhhf 00ehvgf 78u8888 00fhf1u
  gguhhhh 40c444v 206222s gghisih o888887 00ullll 00uhhhh 00ehhhe 00uhhug 00fhhf1 00noggg 00fge1u
  88u8887 00hhhhf 00hhaa4 00hllla 00ha4ah 00hhf1u 00v248v 6448446 4444444 c44244c 008l200 vhhhhhv`
    .trim()
    .split(/\s+/))();

/** The rows of a character's cell from the top, with the left pixel in bit 5. */
export function glyphOf(code: number): number[] | undefined {
  const glyph = code >= FIRST_CHARACTER ? GLYPHS.at(code - FIRST_CHARACTER) : undefined;
  return glyph === undefined ? undefined : Array.from(`${glyph}0`, (row) => parseInt(row, 32) << 1);
}

import { decodeLatin1 } from "@vm/binary";

export const toBase64 = (bytes: Uint8Array): string => btoa(decodeLatin1(bytes));

export const fromBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

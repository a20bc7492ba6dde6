export const hex = (value: number, digits: number): string =>
  value.toString(16).padStart(digits, "0");

export const printable = (byte: number): string =>
  byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·";

export const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

export function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

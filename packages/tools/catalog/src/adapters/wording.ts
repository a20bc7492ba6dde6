const LONGEST_VALUE = 200;

/** A text cut to a length that suits a summary. */
export function abridge(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}

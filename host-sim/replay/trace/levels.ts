export const UNKNOWN = 2;

/** 0, 1 or UNKNOWN. */
export type Level = 0 | 1 | typeof UNKNOWN;

const BY_CHARACTER = new Array<Level | undefined>(256).fill(undefined);
for (const [characters, level] of [
  ["0lL", 0],
  ["1hH", 1],
  ["xXzZuUwW-", UNKNOWN],
] as const) {
  for (const character of characters) BY_CHARACTER[character.charCodeAt(0)] = level;
}

/** The one-letter levels of Verilog and VHDL, which analysers also use. */
export function levelOfByte(byte: number): Level | undefined {
  return BY_CHARACTER[byte];
}

/** A level as a spreadsheet, a data frame or a PLC spells it out. */
export function levelOfWord(word: string): Level | undefined {
  const plain = word.normalize("NFKC").trim();
  if (/^(\+?0([.,]0*)?(e[+-]?0+)?|false|low|off)$/i.test(plain)) return 0;
  if (/^(\+?1([.,]0*)?(e[+-]?0+)?|true|high|on)$/i.test(plain)) return 1;
  return plain.length === 1 ? levelOfByte(plain.charCodeAt(0)) : undefined;
}

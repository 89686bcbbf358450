/** Numbers as people type them: `102,9`, `１０２．９`, `1 160`, `1,160.5`, `10.5 kgf`. */
import { toHalfWidth } from "../../catalog/spelling.js";

export type TypedNumber =
  | { readonly kind: "number"; readonly value: number; readonly unit: string }
  /** One comma before three digits, which marks thousands in some countries and decimals in others. */
  | { readonly kind: "ambiguous"; readonly asThousands: string; readonly asDecimal: string }
  | { readonly kind: "unreadable" };

const LONGEST_NUMBER = 40;
const MARKS = ".,' ";

function isDigit(char: string | undefined): boolean {
  return char !== undefined && char >= "0" && char <= "9";
}

function isDigits(text: string): boolean {
  for (const char of text) if (!isDigit(char)) return false;
  return true;
}

/** The digits of `1,160,000` or `1 160`, if the groups are those of thousands. */
function ungroup(whole: string): string | undefined {
  if (isDigits(whole)) return whole;
  const mark = [...MARKS].find((char) => whole.includes(char));
  const [first, ...rest] = whole.split(mark ?? MARKS);
  const grouped = Number(first) > 0 && first.length <= 3 && rest.every((group) => group.length === 3);
  const digits = first + rest.join("");
  return grouped && isDigits(digits) ? digits : undefined;
}

/** Where the decimals start: at the last point or comma, unless that mark repeats and so groups thousands. */
function decimalMarkIndex(figure: string): number {
  const last = Math.max(figure.lastIndexOf("."), figure.lastIndexOf(","));
  return last >= 0 && figure.indexOf(figure[last]) === last ? last : figure.length;
}

/** The length of a leading `e6` or `e-3`, or 0. */
function exponentLength(text: string): number {
  let end = text[1] === "-" || text[1] === "+" ? 2 : 1;
  if (text[0] !== "e" || !isDigit(text[end])) return 0;
  while (isDigit(text[end])) end++;
  return end;
}

/** The unit comes back in lower case, and empty if there is none. */
export function readTypedNumber(typed: string): TypedNumber {
  if (typed.length > LONGEST_NUMBER) return { kind: "unreadable" };
  const text = toHalfWidth(typed).trim().toLowerCase();
  const sign = text[0] === "-" || text[0] === "+" ? text[0] : "";
  let end = sign.length;
  while (end < text.length && (isDigit(text[end]) || MARKS.includes(text[end]))) end++;

  const figure = text.slice(sign.length, end).trim();
  const mark = decimalMarkIndex(figure);
  const whole = ungroup(figure.slice(0, mark));
  const decimals = figure.slice(mark + 1);
  if (whole === undefined || !isDigits(decimals) || whole + decimals === "") return { kind: "unreadable" };
  if (figure[mark] === "," && ungroup(figure) !== undefined) {
    return { kind: "ambiguous", asThousands: sign + whole + decimals, asDecimal: `${sign}${whole}.${decimals}` };
  }
  const unitStart = end + exponentLength(text.slice(end));
  const value = Number(`${sign}0${whole}.${decimals}0${text.slice(end, unitStart)}`);
  return { kind: "number", value, unit: text.slice(unitStart).trim() };
}

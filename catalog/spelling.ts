/** Matching names as people type them. */

const FULL_WIDTH_FIRST = 0xff01;
const FULL_WIDTH_LAST = 0xff5e;
const FULL_WIDTH_OFFSET = 0xfee0;
/** Hyphens, dashes, the minus sign, and the long-vowel mark that a Japanese keyboard gives for "-". */
const DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212\u30fc";
const SPACES = "\t\u00a0\u2009\u202f\u3000";
/** Longer than any real name; it bounds the work that outside text can cause. */
const LONGEST_NAME = 32;

/** Turns full-width forms, odd dashes and odd spaces into ASCII. XS has no `String.normalize`. */
export function toHalfWidth(text: string): string {
  let result = "";
  for (const char of text) {
    const code = char.charCodeAt(0);
    if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST) result += String.fromCharCode(code - FULL_WIDTH_OFFSET);
    else if (DASHES.includes(char)) result += "-";
    else result += SPACES.includes(char) ? " " : char;
  }
  return result;
}

/** What is left of a name without its case, width, spaces, hyphens and underscores. */
export function spellingOf(name: string): string {
  let result = "";
  for (const char of toHalfWidth(name.trim().slice(0, LONGEST_NAME)).toLowerCase()) {
    if (!" -_".includes(char)) result += char;
  }
  return result;
}

function editDistance(from: string, to: string): number {
  const row = new Uint8Array(to.length + 1).map((_, column) => column);
  for (let i = 0; i < from.length; i++) {
    let diagonal = row[0]++;
    for (let j = 0; j < to.length; j++) {
      const replaced = diagonal + (from[i] === to[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = Math.min(replaced, diagonal + 1, row[j] + 1);
    }
  }
  return row[to.length];
}

/** The `count` names most like the typed one, best first. A name that it merely cuts short is the most alike. */
export function nearestNames(typed: string, names: readonly string[], count: number): string[] {
  const spelling = spellingOf(typed);
  const distances = names.map((name) => {
    const candidate = spellingOf(name);
    return candidate.startsWith(spelling) ? 0 : editDistance(spelling, candidate);
  });
  const nearest: string[] = [];
  while (nearest.length < Math.min(count, names.length)) {
    const best = distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance)));
    nearest.push(names[best]);
    distances[best] = Infinity;
  }
  return nearest;
}

import { isUtf8 } from "node:buffer";

const WESTERN_PUNCTUATION = [0x80, 0x85, 0x91, 0x92, 0x93, 0x94, 0x96, 0x97];
const LONGEST_WESTERN_RUN = 2;
const SNIFFED_BYTES = 64;

/** By its byte-order mark or, without one, by the zero byte that goes with every ASCII character. */
export function sniffUtf16(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  const sample = head.subarray(0, SNIFFED_BYTES);
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (Math.min(...zeros) > 0 || Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > 0 ? "utf-16le" : "utf-16be";
}

/** Kana, Japanese punctuation and the everyday kanji all start with a byte in 0x81..0x9f. */
function asJapanese(bytes: Uint8Array): string | undefined {
  if (!bytes.some((byte) => byte >= 0x81 && byte <= 0x9f)) return undefined;
  const text = new TextDecoder("shift_jis").decode(bytes);
  return /[\ufffd\p{Private_Use}]/u.test(text) ? undefined : text;
}

/** Western text has an accent here and there; other scripts come as long runs of high bytes. */
function asWestern(bytes: Uint8Array): string | undefined {
  let run = 0;
  for (const byte of bytes) {
    run = byte < 0x80 ? 0 : run + 1;
    if (run > LONGEST_WESTERN_RUN || (run > 0 && byte < 0xa0 && !WESTERN_PUNCTUATION.includes(byte))) return undefined;
  }
  // UTF-8 with one stray byte would pass the test above, and come out with "Ã" before each of its accents.
  if (bytes.some((byte, at) => (byte & 0xfe) === 0xc2 && (bytes[at + 1] & 0xc0) === 0x80)) return undefined;
  // Without `stream`, some releases of Node take this code page for Latin-1 and lose its punctuation.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

/** Decodes UTF-8, Shift-JIS or Windows-1252. Undefined if the bytes could be either of the last two, or neither. */
export function decodeBytes(bytes: Uint8Array): string | undefined {
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const japanese = asJapanese(bytes);
  const western = asWestern(bytes);
  return japanese !== undefined && western !== undefined ? undefined : (japanese ?? western);
}

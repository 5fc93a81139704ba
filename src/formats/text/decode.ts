import { isUtf8 } from "node:buffer";

const SPACES = /[\u00a0\u1680\u2000-\u200b\u200e\u200f\u202a-\u202f\u205f\u2060\u3000\ufeff\f\v]/g;
const MINUS_SIGNS = /[\u2010-\u2014\u2212\ufe63\uff0d]/g;
const LINE_ENDS = /\r\n?|[\u0085\u2028\u2029]/g;
const SINGLE_QUOTES = /[\u2018\u2019\u2032]/g;
const DOUBLE_QUOTES = /[\u201c\u201d]/g;
/** Windows-1252's dashes and quotes, which Latin-1 lacks. */
const WINDOWS_PUNCTUATION: Record<string, string> = {
  "\x85": "…",
  "\x91": "'",
  "\x92": "'",
  "\x93": '"',
  "\x94": '"',
  "\x96": "-",
  "\x97": "-",
};

/** Text in any common encoding, with plain spaces, minus signs, quotes and line ends. */
export function decodeText(bytes: Buffer): string {
  return decodeCharacters(bytes)
    .replace(/^\ufeff+/, "")
    .replace(SPACES, " ")
    .replace(MINUS_SIGNS, "-")
    .replace(SINGLE_QUOTES, "'")
    .replace(DOUBLE_QUOTES, '"')
    .replace(LINE_ENDS, "\n");
}

function decodeCharacters(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide) {
    const whole = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % wide.width)));
    if (wide.width === 2) return (wide.bigEndian ? whole.swap16() : whole).toString("utf16le");
    return decodeUtf32(wide.bigEndian ? whole.swap32() : whole);
  }
  if (isUtf8(bytes)) return bytes.toString("utf8");
  // A file with UTF-8's byte-order mark may have been added to in a legacy code page.
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[\x80-\x9f]/g, (c) => WINDOWS_PUNCTUATION[c] ?? "?");
}

/** UTF-16 or UTF-32, known by its byte-order mark or by the zero bytes of its first characters. */
export function wideEncoding(bytes: Buffer): { width: 2 | 4; bigEndian: boolean } | undefined {
  if (bytes.length < 4) return undefined;
  const opens = (code: number) => code === 0xfeff || (code > 0 && code < 0x80);
  if (opens(bytes.readUInt32LE())) return { width: 4, bigEndian: false };
  if (opens(bytes.readUInt32BE())) return { width: 4, bigEndian: true };
  if (opens(bytes.readUInt16LE())) return { width: 2, bigEndian: false };
  if (opens(bytes.readUInt16BE())) return { width: 2, bigEndian: true };
  return undefined;
}

function decodeUtf32(littleEndian: Buffer): string {
  const units = Buffer.alloc(littleEndian.length / 2);
  for (let k = 0; k < units.length; k += 2)
    units.writeUInt16LE(Math.min(littleEndian.readUInt32LE(2 * k), 0xfffd + 1), k);
  return units.toString("utf16le");
}

/** `decodeText` would also straighten quotes and dashes, which here are the user's to keep. */
export function decodeKeepingUtf8(bytes: Buffer): string {
  if (!isUtf8(bytes) || bytes.includes(0)) return decodeText(bytes);
  return new TextDecoder().decode(bytes).replace(/\r\n?/g, "\n");
}

import { readFileSync } from "node:fs";

export interface Comment {
  /** Without its delimiters. */
  readonly text: string;
  readonly line: number;
  readonly endLine: number;
}

/** Why a file could not be checked. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly line = 1,
  ) {
    super(message);
  }
}

/** Code starts with an ASCII character, so UTF-16 without a byte-order mark shows itself by a zero byte. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  // A legacy code page differs from UTF-8 only in comments and strings, where a replaced character changes no finding.
  return "utf-8";
}

/** The text of a source file, without a byte-order mark and with `\n` line ends. */
export function readSource(path: string): string {
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, "\n");
  } catch (error) {
    throw new SourceError(`it cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
}

import { chmodSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";

import { ValidationError } from "../amounts/errors";
import { encodingOf } from "../files/read-text";
import { shortPath } from "../files/short-path";
import type { Edit } from "./finding";
import { printable } from "./report";

/** A file's text with nothing changed, and the way back to its bytes. A legacy code page is kept byte for byte. */
function decode(bytes: Buffer): { text: string; encode(text: string): Buffer } {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-16be") {
    return {
      text: Buffer.from(bytes).swap16().toString("utf16le"),
      encode: (text) => Buffer.from(text, "utf16le").swap16(),
    };
  }
  const name = encoding === "utf-16le" ? "utf16le" : Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
  return { text: bytes.toString(name), encode: (text) => Buffer.from(text, name) };
}

/** An edit counts in the text that was checked, which has no byte-order mark and only `\n`. The file keeps its own. */
function edited(original: string, edits: readonly Edit[]): { text: string; applied: Edit[] } {
  const mark = original.startsWith("\ufeff") ? "\ufeff" : "";
  const pieces = original.slice(mark.length).split(/(\r\n?|\n)/);
  const applied = edits
    .toSorted((a, b) => b.start - a.start)
    .filter(({ source, start, end, text }) => {
      const before = source.slice(0, start).split("\n");
      const [index, column, old] = [2 * (before.length - 1), before.at(-1)?.length ?? 0, source.slice(start, end)];
      const line = pieces[index];
      if (line?.startsWith(old, column) !== true) return false;
      pieces[index] = line.slice(0, column) + text + line.slice(column + old.length);
      return true;
    });
  return { text: mark + pieces.join(""), applied };
}

/** By a rename, so that a full disk or a kill leaves the old file whole. */
function replaceFile(path: string, bytes: Buffer): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, bytes);
    chmodSync(temporary, statSync(path).mode);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    const { code } = error as NodeJS.ErrnoException;
    throw new ValidationError(
      `Cannot fix "${printable(shortPath(path))}": it cannot be written (${code}).`,
      "INVALID_ARGUMENT",
    );
  }
}

/** Makes the edits, and returns those that were made. One whose text has changed since it was checked is left out. */
export function applyFixes(edits: readonly Edit[]): Edit[] {
  const distinct = [...new Map(edits.map((edit) => [`${edit.path} ${edit.start}`, edit])).values()];
  return [...new Set(distinct.map(({ path }) => path))].flatMap((path) => {
    const file = decode(readFileSync(path));
    const { text, applied } = edited(
      file.text,
      distinct.filter((edit) => edit.path === path),
    );
    if (applied.length > 0) replaceFile(realpathSync(path), file.encode(text));
    return applied;
  });
}

import { closeSync, openSync, readSync } from "node:fs";

import type { z } from "zod";

import { BridgeError, quote } from "../amounts/errors";

/** A file or a setting that a person wrote cannot be used. The message names the place, and never holds a secret. */
export class ConfigError extends BridgeError<"INVALID_CONFIG"> {
  override name = "ConfigError";

  constructor(message: string) {
    super(message, "INVALID_CONFIG");
  }
}

/** For every file that is read. Far above real use, it only turns a wrong file into a quick refusal. */
const MAX_FILE_BYTES = 4_000_000;

const READ_FAILURES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

/** All our files start with an ASCII character, so a zero in the first two bytes gives UTF-16 away even unmarked. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** Stops just past the limit. A pipe or a device has no size to ask for beforehand. */
function readBytes(path: string): Buffer {
  const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  const descriptor = openSync(path, "r");
  try {
    for (let length = 0; ;) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Reads text as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
export function readTextFile(path: string, { replacesBadBytes = false } = {}): string {
  let bytes: Buffer;
  try {
    bytes = readBytes(path);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new ConfigError(`Cannot read ${path}: ${READ_FAILURES[code] ?? code}`);
  }
  if (bytes.length > MAX_FILE_BYTES) {
    throw new ConfigError(`${path} is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
  }
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: !replacesBadBytes }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    throw new ConfigError(`${path} is neither UTF-8 nor UTF-16: save it as UTF-8`);
  }
}

export function fieldName(path: readonly PropertyKey[]): string {
  const plain = (key: string): string => (/^[\w-]+$/.test(key) ? key : quote(key));
  return path
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${plain(String(key))}`))
    .join("")
    .replace(/^\./, "");
}

/** Parses, and calls what is absent "missing". `describeIssues` words the rest of a failure. */
export function tryParse<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.ZodSafeParseResult<z.output<Schema>> {
  return schema.safeParse(value, { error: ({ input }) => (input === undefined ? "missing" : undefined) });
}

/** Each of a schema's complaints, with its field, in one line. */
export function describeIssues({ issues }: z.ZodError): string {
  return issues
    .flatMap((issue) => {
      if (issue.code === "unrecognized_keys") {
        return issue.keys.map((key) => `${fieldName([...issue.path, key])}: unknown field`);
      }
      return issue.path.length === 0 ? issue.message : `${fieldName(issue.path)}: ${issue.message}`;
    })
    .join("; ");
}

/** Validates a value. `source` says in an error where it came from. */
export function parseWith<Schema extends z.ZodType>(schema: Schema, value: unknown, source: string): z.output<Schema> {
  const result = tryParse(schema, value);
  if (!result.success) throw new ConfigError(`${source}: ${describeIssues(result.error)}`);
  return result.data;
}

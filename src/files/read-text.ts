import { readFileSync } from "node:fs";

import { visit } from "jsonc-parser";
import type { z } from "zod";

import { BridgeError, quote } from "../amounts/errors";

/** A file or a setting that a person wrote cannot be used. The message names the place, and never holds a secret. */
export class ConfigError extends BridgeError<"INVALID_CONFIG"> {
  override name = "ConfigError";

  constructor(message: string) {
    super(message, "INVALID_CONFIG");
  }
}

const READ_FAILURES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

/** All our files start with an ASCII character, so a zero in the first two bytes gives UTF-16 away even unmarked. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** Reads text as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new ConfigError(`Cannot read ${path}: ${READ_FAILURES[code] ?? code}`);
  }
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    throw new ConfigError(`${path} is neither UTF-8 nor UTF-16: save it as UTF-8`);
  }
}

function fieldName(path: readonly PropertyKey[]): string {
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

/** `JSON.parse` quotes the text, which may hold a secret, and lets the last of two equal fields win unnoticed. */
function checkJson(path: string, text: string): void {
  const namesByDepth: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void namesByDepth.push(new Set()),
      onObjectEnd: () => void namesByDepth.pop(),
      onObjectProperty(name, _offset, _length, line, _column, parents) {
        const names = namesByDepth.at(-1);
        if (names?.has(name)) {
          throw new ConfigError(`${path}: ${fieldName([...parents(), name])}: given again at line ${line + 1}`);
        }
        names?.add(name);
      },
      onError(_error, _offset, _length, line) {
        const hint = "look for a comment, a stray comma, a missing quote or a single backslash";
        throw new ConfigError(`${path} is not valid JSON at line ${line + 1}: ${hint}`);
      },
    },
    { disallowComments: true },
  );
}

export function readJsonFile<Schema extends z.ZodType>(path: string, schema: Schema): z.output<Schema> {
  const text = readTextFile(path);
  if (text.trim() === "") throw new ConfigError(`${path} is empty`);
  checkJson(path, text);
  return parseWith(schema, JSON.parse(text), path);
}

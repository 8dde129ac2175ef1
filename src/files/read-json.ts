import { visit } from "jsonc-parser";
import type { z } from "zod";

import { mend } from "./mend";
import { ConfigError, fieldName, parseWith, readTextFile } from "./read-text";

/** Far above real use. */
const MAX_JSON_DEPTH = 64;

/** The most digits that survive being read as a number. */
const EXACT_DIGITS = 15;

/**
 * JSON with comments and trailing commas. `JSON.parse` takes neither; it also quotes the text, which may hold a secret,
 * rounds long numbers, and lets the last of two equal fields win unnoticed.
 */
function parseJson(path: string, text: string): unknown {
  const top: unknown[] = [];
  const open: object[] = [top];
  let name = "";
  const add = (value: unknown): void => {
    const parent = open.at(-1);
    if (Array.isArray(parent)) parent.push(value);
    // Assigning would let a field named __proto__ replace the prototype.
    else Object.defineProperty(parent, name, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object): void => {
    if (open.length > MAX_JSON_DEPTH) {
      throw new ConfigError(`${path} nests deeper than the limit of ${MAX_JSON_DEPTH} levels`);
    }
    add(container);
    open.push(container);
  };
  visit(
    text,
    {
      onObjectBegin: () => begin({}),
      onArrayBegin: () => begin([]),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(property, _offset, _length, line, _column, parents) {
        name = property;
        if (!Object.hasOwn(open.at(-1) ?? {}, name)) return;
        throw new ConfigError(`${path}: ${fieldName([...parents(), name])}: given again at line ${line + 1}`);
      },
      onLiteralValue(value: unknown, offset, length) {
        const literal = text.slice(offset, offset + length);
        add(typeof value === "number" && literal.replace(/\D/g, "").length > EXACT_DIGITS ? literal : value);
      },
      onError(_error, _offset, _length, line) {
        const hint = "look for a missing comma or quote, or a single backslash";
        throw new ConfigError(`${path} is not valid JSON at line ${line + 1}: ${hint}`);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  if (top.length === 0) throw new ConfigError(`${path} is empty`);
  return top[0];
}

export function readJsonFile<Schema extends z.ZodType>(path: string, schema: Schema): z.output<Schema> {
  return parseWith(schema, mend(schema, parseJson(path, readTextFile(path))), path);
}

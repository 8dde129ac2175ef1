import { existsSync } from "node:fs";

import { parse } from "dotenv";
import type { z } from "zod";

import { httpUrlField, privateKeyField } from "./fields";
import { ConfigError, parseWith, readTextFile } from "./read-text";

/**
 * The process's variables over those of a `.env` file. The file never reaches `process.env`, where a production
 * `DATABASE_URL` would be found by the tests. A fault is thrown only to whoever needs the value.
 */
export class Environment {
  private file: Record<string, string> | undefined;

  constructor(
    private readonly dotEnvPath: string,
    private readonly variables: NodeJS.ProcessEnv = process.env,
  ) {}

  /** With any spaces around it, as a password needs. Containers pass on a variable that is not set as an empty one. */
  exact(name: string): string | undefined {
    return this.variables[name] || this.fromFile(name) || undefined;
  }

  /** Trimmed. A blank value counts as none. */
  optional(name: string): string | undefined {
    return this.variables[name]?.trim() || this.fromFile(name)?.trim() || undefined;
  }

  rpcUrl({ urlVariable }: { urlVariable: string }): string {
    return this.required(urlVariable, httpUrlField);
  }

  deployerKey(): string {
    return this.required("DEPLOYER_PRIVATE_KEY", privateKeyField);
  }

  private fromFile(name: string): string | undefined {
    this.file ??= existsSync(this.dotEnvPath) ? parse(readTextFile(this.dotEnvPath)) : {};
    return Object.hasOwn(this.file, name) ? this.file[name] : undefined;
  }

  private required(name: string, field: z.ZodType<string>): string {
    const value = this.optional(name);
    if (value === undefined) throw new ConfigError(`${name} is not set: put it in .env, or in the environment`);
    return parseWith(field, value, name);
  }
}

// What a command is. The `goliath-bridge` command and the Hardhat tasks are both made from these declarations.
import { ValidationError } from "../amounts/errors";
import type { Terminal } from "./terminal";

/** The folders that a command works in. Paths are absolute. */
export interface Project {
  /** Has `.env` and `.devnet`. */
  root: string;
  /** Where the descriptions are, if not where `deploy` puts them. */
  deployments?: string;
  /** Has the contracts. */
  sources: string;
  /** Folders that a compiler writes. */
  generated: readonly string[];
  lintExclude: readonly string[];
}

export interface CommandContext {
  terminal: Terminal;
  project: Project;
  /** What `--network` names. */
  network: string | undefined;
  /** The connection of a tool that runs the command and has networks of its own. */
  provider?: { request(call: { method: string; params: unknown[] }): Promise<unknown> };
}

/** Turns what was typed into a value. `flag` is the name to use in an error, such as `--amount`. */
export type FlagReader<Value> = (flag: string, text: string) => Value;

export interface Flag<Value = unknown> {
  kind: "switch" | "option" | "positional" | "positionals";
  help: string;
  /** What the help calls an option's value. */
  placeholder?: string;
  defaultValue?: string | number;
  isRequired?: boolean;
  /** `given` is undefined if the flag was left out and has no default. */
  read(flag: string, given: unknown): Value;
}

/** By name in camel case: `dryRun` is typed `--dry-run`. */
export type Flags = Record<string, Flag>;
export type ValuesOf<Declared extends Flags> = { [Name in keyof Declared]: ReturnType<Declared[Name]["read"]> };

export interface Command<Declared extends Flags = Flags> {
  flags: Declared;
  /** With `--json`, it prints what it has to itself, and nothing on a failure. */
  printsOwnJson?: boolean;
  /** Returns what `--json` prints, and `hre.run` resolves to. */
  run(args: ValuesOf<Declared>, context: CommandContext): unknown;
}

export function defineCommand<Declared extends Flags>(command: Command<Declared>): Command<Declared> {
  return command;
}

export function toggle(help: string): Flag<boolean> {
  return { kind: "switch", help, read: (_flag, given) => given === true };
}

export function option(placeholder: string, help: string): Flag<string | undefined>;
export function option<Value>(placeholder: string, help: string, read: FlagReader<Value>): Flag<Value | undefined>;
export function option(placeholder: string, help: string, read: FlagReader<unknown> = (_flag, text) => text): Flag {
  return {
    kind: "option",
    placeholder,
    help,
    read: (flag, given?: string | number) => (given === undefined ? undefined : read(flag, String(given))),
  };
}

export function positional(help: string): Flag<string | undefined>;
export function positional<Value>(help: string, read: FlagReader<Value>): Flag<Value | undefined>;
export function positional(help: string, read: FlagReader<unknown> = (_flag, text) => text): Flag {
  return { ...option("", help, read), kind: "positional" };
}

export function positionals(help: string): Flag<string[]> {
  return { kind: "positionals", help, read: (_flag, given: string[] = []) => given };
}

export function required<Value>(flag: Flag<Value | undefined>): Flag<Value> {
  return { ...(flag as Flag<Value>), help: `Required. ${flag.help}`, isRequired: true };
}

export function withDefault<Value>(defaultValue: string | number, flag: Flag<Value | undefined>): Flag<Value> {
  return { ...(flag as Flag<Value>), defaultValue };
}

/** A flag as it is typed, such as `--dry-run`. */
export function spellFlag(name: string, { kind }: Flag): string {
  const words = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return kind === "switch" || kind === "option" ? `--${words}` : words;
}

/** Reads each flag from what a parser has found for it. */
export function readFlags<Declared extends Flags>(flags: Declared, given: Record<string, unknown>): ValuesOf<Declared> {
  const values = Object.entries(flags).map(([name, flag]): [string, unknown] => {
    const [spelling, value] = [spellFlag(name, flag), given[name] ?? flag.defaultValue];
    if (value === undefined && flag.isRequired) {
      throw new ValidationError(`${spelling}: missing. See --help`, "INVALID_ARGUMENT");
    }
    return [name, flag.read(spelling, value)];
  });
  return Object.fromEntries(values) as ValuesOf<Declared>;
}

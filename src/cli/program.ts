import { existsSync } from "node:fs";
import { join } from "node:path";

import { Argument, Command as Parser, CommanderError, Option } from "commander";

import { version } from "../../package.json";
import { messageOf } from "../amounts/errors";
import { type Command, type Flags, option, type Project, spellFlag } from "../operator/command";
import { harmless } from "../operator/terminal";
import { CATALOGUE } from "./catalogue";
import { runCommand } from "./run-command";

/** Hardhat gives every task a flag of this name. Here a command has it if it works on a deployment. */
const NETWORK_FLAG = option(
  "name",
  "ethereum, goliath, base, sepolia or goliathTestnet: chooses the deployment that it is in, and that chain of it",
);

/** The working folder, laid out as Hardhat or Foundry would. */
function projectAt(root: string): Project {
  return {
    root,
    sources: join(root, existsSync(join(root, "foundry.toml")) ? "src" : "contracts"),
    generated: [],
    lintExclude: [],
  };
}

function declareFlags(parser: Parser, flags: Flags): void {
  for (const [name, flag] of Object.entries(flags)) {
    const { kind, placeholder, defaultValue } = flag;
    const help = defaultValue === undefined ? flag.help : `${flag.help} (default: ${defaultValue})`;
    if (kind === "positional" || kind === "positionals") {
      parser.addArgument(new Argument(`[${name}${kind === "positionals" ? "..." : ""}]`, help));
    } else {
      const declared = new Option(`${spellFlag(name, flag)}${kind === "option" ? ` <${placeholder}>` : ""}`, help);
      // Commander would take `--no-wait` for the opposite of a `--wait`.
      parser.addOption(Object.assign(declared, { negate: false }));
    }
  }
}

function attach(parser: Parser, command: Command): void {
  const { flags } = command;
  declareFlags(parser, "deployment" in flags ? { ...flags, network: flags.network ?? NETWORK_FLAG } : flags);
  parser.action(async () => {
    const given = parser.opts();
    for (const [index, argument] of parser.registeredArguments.entries()) {
      given[argument.name()] = parser.processedArgs[index] as unknown;
    }
    const network = given.network as string | undefined;
    await runCommand(command, given, { program: "goliath-bridge", project: projectAt(process.cwd()), network });
  });
}

/** The parser for one command line. It loads no command but the one that `args` names. */
function createProgram(args: readonly string[]): Parser {
  const program = new Parser("goliath-bridge")
    .description("Moves ETH, USDC and XCN between Ethereum and Goliath, and tests contracts for Goliath")
    .version(version)
    .configureOutput({ writeOut: (text) => console.log(text.trimEnd()) })
    .exitOverride();
  const named = args.find((arg) => arg !== "help" && !arg.startsWith("-"));
  for (const entry of CATALOGUE) {
    const parser = program.command(entry.name).description(entry.summary);
    if (entry.name === named) attach(parser, entry.load());
  }
  // Only the named command's flags are known, so the list shows no command's.
  return program.configureHelp({ subcommandTerm: (command) => command.name() });
}

export function reportError(error: unknown): void {
  console.error(`goliath-bridge: ${harmless(messageOf(error))}`);
}

/** Runs what follows `goliath-bridge` on a command line. A failure is one line, and sets the exit code. */
export async function runProgram(args: readonly string[]): Promise<void> {
  try {
    await createProgram(args).parseAsync(args, { from: "user" });
  } catch (error) {
    // Commander has printed its own complaint, or the help.
    if (!(error instanceof CommanderError)) reportError(error);
    process.exitCode = error instanceof CommanderError ? error.exitCode : 1;
  }
}

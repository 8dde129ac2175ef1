import { BridgeError, messageOf } from "../amounts/errors";
import { type Command, type CommandContext, readFlags } from "../operator/command";
import { harmless, type Program, Terminal } from "../operator/terminal";

/** What the command line or a Hardhat task brings to a command. */
export interface Caller extends Omit<CommandContext, "terminal"> {
  program: Program;
}

/** Runs a command, and prints its JSON if that was asked for. A failure is a `BridgeError` with a one-line message. */
export async function runCommand(
  command: Command,
  given: Record<string, unknown>,
  { program, ...context }: Caller,
): Promise<unknown> {
  const isJson = given.json === true && !command.printsOwnJson;
  const terminal = new Terminal({ program, isJson, isPreapproved: given.yes === true });
  try {
    const result: unknown = await command.run(readFlags(command.flags, given), { ...context, terminal });
    await terminal.finish(result);
    return result;
  } catch (cause) {
    const { code = "FAILED", details = {} } = cause instanceof BridgeError ? (cause as BridgeError) : {};
    const message = harmless(messageOf(cause));
    await terminal.finish({ error: { code, message, originTxHash: details.originTxHash } });
    throw new BridgeError(message, code, {}, { cause });
  }
}

import { task } from "hardhat/config";
import type { ConfigurableTaskDefinition, HardhatRuntimeEnvironment } from "hardhat/types";

import { BridgeError, messageOf } from "../amounts/errors";
import { ACTIONS, type TaskName } from "../operator/commands";
import { harmless, Terminal } from "../operator/terminal";
import { withOneLineErrors } from "./one-line-errors";

/** What a task does. It returns what `--json` prints, and `hre.run` resolves to. */
export type Action<Arguments> = (
  args: Arguments,
  terminal: Terminal,
  hre: HardhatRuntimeEnvironment,
) => Promise<object> | object;

/** The flags that choose a deployment. */
export interface TargetArguments {
  deployment?: string;
  api?: string;
}

/** The flags that choose a key. */
export interface KeyArguments extends TargetArguments {
  keyVariable?: string;
  account?: string;
}

/** The flags of the tasks that operate the bridge. */
export interface OperatorArguments extends KeyArguments {
  safe: boolean;
  dryRun: boolean;
}

function failureOf(error: unknown): { code: string; message: string; originTxHash?: unknown } {
  const { code = "FAILED", details = {} } = error instanceof BridgeError ? (error as BridgeError) : {};
  return { code, message: harmless(messageOf(error)), originTxHash: details.originTxHash };
}

/**
 * Declares a task with `--json` and one-line errors. Every parameter is optional text to Hardhat, whose own complaints
 * come with advice and, under CI, a stack.
 */
export function defineTask(name: TaskName, description: string): ConfigurableTaskDefinition {
  return task(name, description)
    .addFlag("json", "Print only JSON on standard output, with amounts as strings")
    .setAction(
      withOneLineErrors(async (args: { json: boolean; yes?: boolean }, hre): Promise<object> => {
        const terminal = new Terminal(args.json, args.yes);
        try {
          const result = await Promise.resolve(ACTIONS[name]().run(args as never, terminal, hre));
          await terminal.finish(result);
          return result;
        } catch (cause) {
          const error = failureOf(cause);
          await terminal.finish({ error });
          throw new BridgeError(error.message, error.code, {}, { cause });
        }
      }),
    );
}

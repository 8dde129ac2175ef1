import lintCommand from "../../cli/commands/lint";
import { runCommand } from "../../cli/run-command";
import type { Context } from "./api";
import { pluginError } from "./plugin-error";

export async function runLint(args: Record<string, unknown>, { config }: Context): Promise<unknown> {
  const { root, sources, artifacts, cache } = config.paths;
  // Hardhat 3 may have several folders of contracts. Without a single one, they are looked for in the whole project.
  const [only, ...others] = sources.solidity;
  const project = {
    root,
    sources: only !== undefined && others.length === 0 ? only : root,
    generated: [artifacts, cache],
    lintExclude: config.xcnLint.exclude,
  };
  return runCommand(lintCommand, args, { program: "hardhat", project, network: undefined }).catch((error: Error) => {
    throw pluginError(error.message, error);
  });
}

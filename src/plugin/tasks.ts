// Makes a Hardhat task of each command that has a task's name.
import { resolve } from "node:path";

import { task, types } from "hardhat/config";
import type { CLIArgumentType, ConfigurableTaskDefinition, HardhatRuntimeEnvironment } from "hardhat/types";

import { CATALOGUE, type CatalogueEntry } from "../cli/catalogue";
import { type Caller, runCommand } from "../cli/run-command";
import type { Flags } from "../operator/command";
import { OneLineError } from "./one-line-error";

/** A command reads its own flags, since Hardhat's complaints come with advice and, under CI, a stack. */
const UNCHECKED: CLIArgumentType<string | number> = { ...types.string, validate: () => undefined };

function declareFlags(definition: ConfigurableTaskDefinition, flags: Flags): void {
  for (const [name, { kind, help, defaultValue }] of Object.entries(flags)) {
    if (kind === "switch") definition.addFlag(name, help);
    if (kind === "option") definition.addOptionalParam(name, help, defaultValue, UNCHECKED);
    if (kind === "positional") definition.addOptionalPositionalParam(name, help, defaultValue, UNCHECKED);
    if (kind === "positionals") definition.addOptionalVariadicPositionalParam(name, help, []);
  }
}

/** Every Hardhat command loads this plugin, so a task's file waits until Hardhat asks for that task's flags. */
function declareFlagsOnDemand(definition: ConfigurableTaskDefinition, entry: CatalogueEntry): void {
  const { paramDefinitions, positionalParamDefinitions } = Object.getOwnPropertyDescriptors(definition);
  const fields = { paramDefinitions, positionalParamDefinitions } as PropertyDescriptorMap;
  for (const field of Object.keys(fields)) {
    const get = (): unknown => {
      declareFlags(Object.defineProperties(definition, fields), entry.load().flags);
      return fields[field]?.value;
    };
    Object.defineProperty(definition, field, { get });
  }
}

function callerOf({ config, network, hardhatArguments }: HardhatRuntimeEnvironment): Caller {
  const { root, sources, artifacts, cache } = config.paths;
  // hardhat-deploy adds this path, in a project that has it.
  const deployments = resolve(root, (config.paths as { deployments?: string }).deployments ?? "deployments");
  return {
    program: "hardhat",
    project: { root, deployments, sources, generated: [artifacts, cache], lintExclude: config.xcnLint.exclude },
    network: network.name === "hardhat" ? hardhatArguments.network : network.name,
    provider: network.provider,
  };
}

for (const entry of CATALOGUE) {
  if (entry.task === undefined) continue;
  const definition = task(entry.task, entry.summary, async (args: Record<string, unknown>, hre) => {
    try {
      return await runCommand(entry.load(), args, callerOf(hre));
    } catch (error) {
      const failure = new OneLineError((error as Error).message, error as Error);
      // A script that runs the lint must not take a failure for "no findings".
      if (hre.hardhatArguments.showStackTraces || entry.name === "lint") throw failure;
      console.error(`Error: ${failure.message}`);
      process.exitCode = 1;
      return undefined;
    }
  });
  declareFlagsOnDemand(definition, entry);
}

import { types } from "hardhat/config";
import type { CLIArgumentType, ConfigurableTaskDefinition, TaskDefinition } from "hardhat/types";

import type { Flags } from "../operator/command";

/** A command reads its own flags, since Hardhat's complaints come with advice and, under CI, a stack. */
const UNCHECKED: CLIArgumentType<string | number> = { ...types.string, validate: () => undefined };

/** Gives flags that a task already has another line in the help. */
export function rewordFlags(definition: ConfigurableTaskDefinition, helps: Record<string, string>): void {
  for (const [name, help] of Object.entries(helps)) {
    const parameter = (definition as TaskDefinition).paramDefinitions[name];
    if (parameter !== undefined) parameter.description = help;
  }
}

export function declareFlags(definition: ConfigurableTaskDefinition, flags: Flags): void {
  for (const [name, { kind, help, defaultValue }] of Object.entries(flags)) {
    if (name in (definition as TaskDefinition).paramDefinitions) rewordFlags(definition, { [name]: help });
    else if (kind === "switch") definition.addFlag(name, help);
    else if (kind === "option") definition.addOptionalParam(name, help, defaultValue, UNCHECKED);
    else if (kind === "positional") definition.addOptionalPositionalParam(name, help, defaultValue, UNCHECKED);
    else definition.addOptionalVariadicPositionalParam(name, help, []);
  }
}

/** Every Hardhat command loads this plugin, so `load` waits until Hardhat asks for this task's flags. */
export function declareFlagsOnDemand(definition: ConfigurableTaskDefinition, load: () => Flags): void {
  const { paramDefinitions, positionalParamDefinitions } = Object.getOwnPropertyDescriptors(definition);
  const fields = { paramDefinitions, positionalParamDefinitions } as PropertyDescriptorMap;
  for (const field of Object.keys(fields)) {
    const get = (): unknown => {
      const flags = load();
      declareFlags(Object.defineProperties(definition, fields), flags);
      return fields[field]?.value;
    };
    Object.defineProperty(definition, field, { get });
  }
}

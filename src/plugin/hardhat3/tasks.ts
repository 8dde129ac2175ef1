import * as hardhatConfig from "hardhat/config";

import { LINT_FLAGS, LINT_SUMMARY } from "../../cli/commands/lint-flags";
import type { ConfigModule, TaskBuilder } from "./api";

const builders = hardhatConfig as unknown as ConfigModule;

function withLintFlags(builder: TaskBuilder): TaskBuilder {
  return Object.entries(LINT_FLAGS).reduce((task, [name, { kind, help: description }]) => {
    if (kind === "switch") return task.addFlag({ name, description });
    if (kind === "positionals") return task.addVariadicArgument({ name, description, defaultValue: [] });
    return task.addOption({ name, description, type: "STRING_WITHOUT_DEFAULT", defaultValue: undefined });
  }, builder);
}

export const TASKS = [
  withLintFlags(builders.task("xcn:lint", LINT_SUMMARY))
    .setAction(async () => ({ default: (await import("./lint-task.js")).runLint }))
    .build(),
  builders
    .overrideTask("node")
    .setAction(async () => ({ default: (await import("./node-task.js")).serveNode }))
    .build(),
];

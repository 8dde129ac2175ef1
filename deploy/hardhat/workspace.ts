import { join, resolve } from "node:path";

import { Environment } from "../../src/files/environment";
import { ConfigError } from "../../src/files/read-text";

const ROOT = join(__dirname, "..", "..");

export const environment = new Environment(join(ROOT, ".env"));

/** Every command loads the config, so a fault in a setting must wait for the command that needs it. */
export function ifUsable(read: () => string | undefined): string | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

function directory(variable: string, usual: string): string {
  return resolve(ROOT, ifUsable(() => environment.optional(variable)) ?? usual);
}

export const deployDirectories = {
  // Not deploy/ itself: hardhat-deploy would load every file under it as a script, the parameters too.
  scripts: join(ROOT, "deploy", "scripts"),
  parameters: directory("DEPLOY_PARAMETERS_DIR", "deploy/parameters"),
  records: directory("DEPLOY_RECORDS_DIR", "deployments"),
};

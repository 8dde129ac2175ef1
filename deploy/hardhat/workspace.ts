import { join } from "node:path";

import { deployFolders } from "../../src/deployment/deploy-folders";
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

const folders = deployFolders(ROOT, (name) => ifUsable(() => environment.optional(name)));

export const deployDirectories = {
  // Not deploy/ itself: hardhat-deploy would load every file under it as a script, the parameters too.
  scripts: join(ROOT, "deploy", "scripts"),
  parameters: folders.parametersDirectory,
  records: folders.recordsDirectory,
};

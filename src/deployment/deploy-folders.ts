import { resolve } from "node:path";

/** Where a project keeps its parameter files and its records, unless a variable moves them. */
export function deployFolders(
  root: string,
  variable: (name: string) => string | undefined,
): { parametersDirectory: string; recordsDirectory: string } {
  return {
    parametersDirectory: resolve(root, variable("DEPLOY_PARAMETERS_DIR") ?? "deploy/parameters"),
    recordsDirectory: resolve(root, variable("DEPLOY_RECORDS_DIR") ?? "deployments"),
  };
}

/** Where the files of local nodes go, so that they never mix with a live network's. */
export function localDirectory(directory: string): string {
  return directory.endsWith(".local") ? directory : `${directory}.local`;
}

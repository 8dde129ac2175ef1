import { extendConfig } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";

export interface XcnLintUserConfig {
  /** Files, folders and glob patterns that are not checked, relative to the project's root: Ethereum-side code. */
  exclude?: readonly string[];
}

export type XcnLintConfig = Required<XcnLintUserConfig>;

declare module "hardhat/types/config" {
  interface HardhatUserConfig {
    xcnLint?: XcnLintUserConfig;
  }
  interface HardhatConfig {
    xcnLint: XcnLintConfig;
  }
}

function invalid(problem: string): HardhatPluginError {
  const example = 'xcnLint: { exclude: ["contracts/ethereum"] }';
  return new HardhatPluginError("goliath-bridge", `Invalid Hardhat config: ${problem}. For example: ${example}`);
}

// Checked without a schema library, because this runs at the start of every Hardhat command.
export function resolveXcnLintConfig(config: unknown = {}): XcnLintConfig {
  if (typeof config !== "object" || config === null || Array.isArray(config)) {
    throw invalid("xcnLint must be an object");
  }
  const { exclude = [], ...others } = config as Record<string, unknown>;
  const [unknownKey] = Object.keys(others);
  if (unknownKey !== undefined) throw invalid(`xcnLint has no setting ${JSON.stringify(unknownKey)}`);
  if (!Array.isArray(exclude)) throw invalid("xcnLint.exclude must be an array of paths and glob patterns");

  return {
    exclude: exclude.map((pattern: unknown, index) => {
      if (typeof pattern === "string" && pattern.trim() !== "") return pattern;
      throw invalid(`xcnLint.exclude[${index}] must be a path or a glob pattern`);
    }),
  };
}

extendConfig((config, userConfig) => {
  config.xcnLint = resolveXcnLintConfig(userConfig.xcnLint);
});

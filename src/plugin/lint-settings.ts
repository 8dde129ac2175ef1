export interface XcnLintUserConfig {
  /** Files, folders and glob patterns that are not checked, relative to the project's root: Ethereum-side code. */
  exclude?: readonly string[];
}

export type XcnLintConfig = Required<XcnLintUserConfig>;

const EXAMPLE = 'xcnLint: { exclude: ["contracts/ethereum"] }';

// Checked without a schema library, because this runs at the start of every Hardhat command.
export function resolveXcnLintConfig(config: unknown = {}, refuse: (problem: string) => never): XcnLintConfig {
  const invalid = (problem: string): never => refuse(`${problem}. For example: ${EXAMPLE}`);
  if (typeof config !== "object" || config === null || Array.isArray(config)) {
    return invalid("xcnLint must be an object");
  }
  const { exclude = [], ...others } = config as Record<string, unknown>;
  const [unknownKey] = Object.keys(others);
  if (unknownKey !== undefined) return invalid(`xcnLint has no setting ${JSON.stringify(unknownKey)}`);
  if (!Array.isArray(exclude)) return invalid("xcnLint.exclude must be an array of paths and glob patterns");

  return {
    exclude: exclude.map((pattern: unknown, index) => {
      if (typeof pattern === "string" && pattern.trim() !== "") return pattern;
      return invalid(`xcnLint.exclude[${index}] must be a path or a glob pattern`);
    }),
  };
}

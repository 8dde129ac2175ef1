import type { BaseASTNode, ContractDefinition } from "./ast";
import type { Program } from "./program";
import type { Symbols } from "./symbols";

const BROADCAST = /\.(startBroadcast|broadcast)\s*\(/;

const scripts = new WeakMap<ContractDefinition, boolean>();

/**
 * Whether a node is in a Foundry script. That runs on its author's machine: each call that it makes becomes a transaction,
 * and each balance that it reads comes over JSON-RPC, so both have 18 decimals.
 */
export function isInScript(program: Program, symbols: Symbols, node: BaseASTNode): boolean {
  const { file, contract } = program.homeOf(node);
  if (contract === undefined || contract.kind === "interface") return false;
  let isScript = scripts.get(contract);
  if (isScript === undefined) {
    const lineage = symbols.lineage(contract);
    const bases = lineage.flatMap(({ baseContracts }) => baseContracts.map(({ baseName }) => baseName.namePath));
    const hasRun = contract.subNodes.some((member) => "name" in member && member.name === "run");
    isScript =
      bases.includes("Script") ||
      BROADCAST.test(program.textOf(contract)) ||
      (file.path.endsWith(".s.sol") && (hasRun || bases.some((name) => /Script|Deploy/.test(name))));
    scripts.set(contract, isScript);
  }
  return isScript;
}

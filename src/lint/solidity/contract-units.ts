import { isExcluded, isSolidity, type Project } from "../find-sources";
import { unitOfName } from "../names";
import type { Analysis } from "./analysis";
import type { ContractDefinition } from "./ast";
import { isRpc, isWei } from "./quantity";
import type { Declaration } from "./symbols";
import { isNumber } from "./value";

/** Tokens that are not in the project answer to these names too. */
const TOKEN_MEMBERS = ["balanceOf", "totalSupply", "allowance", "Transfer", "Approval"];

/**
 * Tells the checks of scripts what the project's contracts give in tinyxcn. A script does not say which contract it
 * calls, so a name counts only if every contract that has it agrees.
 */
export class ContractUnits {
  private paths?: readonly string[];

  constructor(
    private readonly analysis: Analysis,
    private readonly project: Project,
    private readonly listFiles: () => readonly string[],
  ) {}

  /** Whether the function or public variable `name` returns tinyxcn. */
  returnsTinyxcn(name: string): boolean {
    return this.isUnanimous(name, (contract, member) => {
      const { values, evidence } = this.analysis.outcomeOf(contract);
      const numbers = (values.get(member) ?? []).filter(isNumber).map(({ quantity }) => quantity);
      // A contract that still counts in wei is the one to correct, and has its own finding.
      return numbers.some((each) => evidence.showsTinyxcn(each)) && !numbers.some((each) => isWei(each) || isRpc(each));
    });
  }

  /** Whether the event `name` carries tinyxcn in its field at `index`. */
  emitsTinyxcn(name: string, index: number): boolean {
    return this.isUnanimous(name, (contract, member) => {
      const field = member.type === "EventDefinition" ? member.parameters[index] : undefined;
      if (field === undefined) return false;
      return unitOfName(field.name ?? "") === "tinyxcn" || this.analysis.outcomeOf(contract).tinyxcnFields.has(field);
    });
  }

  private isUnanimous(name: string, test: (contract: ContractDefinition, member: Declaration) => boolean): boolean {
    if (TOKEN_MEMBERS.includes(name)) return false;
    const { program, symbols } = this.analysis;
    this.paths ??= [...new Set(this.listFiles())].filter(isSolidity);

    const votes = this.paths.flatMap((path) =>
      (program.tryLoad(path)?.unit.children ?? []).flatMap((node) => {
        if (node.type !== "ContractDefinition" || node.kind !== "contract") return [];
        const [member] = symbols.member(node, name);
        const isHidden = member && "visibility" in member && !["public", "external"].includes(member.visibility ?? "");
        return member === undefined || isHidden ? [] : [!isExcluded(this.project, path) && test(node, member)];
      }),
    );
    return votes.length > 0 && votes.every(Boolean);
  }
}

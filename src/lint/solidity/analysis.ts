import type { Problem } from "../finding";
import type * as ast from "./ast";
import { Evidence, originAt } from "./evidence";
import { evaluate } from "./expressions";
import { Frame, type Instance, type Pass } from "./frame";
import { applyModifier, CALL_BUDGET, constructorOf, enter } from "./functions";
import { Judge } from "./judge";
import type { Program, SolidityFile } from "./program";
import { type Declaration, membersOf, Symbols } from "./symbols";
import { join, type Value } from "./value";
import { checkName, stateValue } from "./variables";

/** A contract after its last pass. */
export interface Outcome extends Instance {
  readonly problems: Problem[];
  /** What each function returns and each state variable holds. */
  readonly values: Map<ast.BaseASTNode, Value>;
  readonly tinyxcnFields: Set<ast.VariableDeclaration>;
}

/** Each pass carries a value through one more state variable. */
const MAX_PASSES = 4;

function sizeOf({ storage, evidence }: Instance): number {
  return [...storage.values()].reduce((size, value) => size + value.length, evidence.size);
}

/**
 * Follows amounts through Solidity. Each contract is taken together with its bases, and its functions are run again and
 * again over descriptions of numbers (see `Quantity`) until nothing more is learnt about its state.
 */
export class Analysis {
  readonly symbols: Symbols;
  private readonly outcomes = new Map<ast.ContractDefinition, Outcome>();
  private readonly creating = new Set<ast.ContractDefinition>();

  constructor(
    readonly program: Program,
    private readonly checkedPaths: ReadonlySet<string>,
  ) {
    this.symbols = new Symbols(program);
  }

  check({ unit }: SolidityFile): Problem[] {
    const contracts = unit.children.filter((node) => node.type === "ContractDefinition");
    const free = unit.children.filter(
      (node) => node.type === "FunctionDefinition" || node.type === "FileLevelConstant",
    );
    const outcomes = [this.settle(emptyOutcome(), free), ...contracts.map((contract) => this.outcomeOf(contract))];
    return outcomes.flatMap(({ problems }) => problems);
  }

  outcomeOf(contract: ast.ContractDefinition): Outcome {
    const known = this.outcomes.get(contract);
    if (known) return known;
    // Known before it is settled, because two contracts can call each other.
    const outcome = emptyOutcome(contract);
    this.outcomes.set(contract, outcome);
    return this.settle(outcome, this.declarationsOf(contract));
  }

  private declarationsOf(contract: ast.ContractDefinition): Declaration[] {
    return this.symbols.lineage(contract).toReversed().flatMap(membersOf);
  }

  private settle(outcome: Outcome, declarations: readonly Declaration[], constructorArgs?: readonly Value[]): Outcome {
    for (const isApplied of [false, true]) {
      if (isApplied && outcome.evidence.size === 0) break;
      outcome.evidence.isApplied = isApplied;
      outcome.storage.clear();
      for (let passes = 0, size = -1; passes < MAX_PASSES && size !== sizeOf(outcome); passes += 1) {
        size = sizeOf(outcome);
        this.run(outcome, declarations, constructorArgs);
      }
    }
    return outcome;
  }

  private run(outcome: Outcome, declarations: readonly Declaration[], constructorArgs?: readonly Value[]): void {
    const { contract, storage, evidence, values } = outcome;
    const pass = this.newPass(outcome);
    const frame = new Frame(pass, outcome);
    const variables = declarations.filter(
      (each) => each.type === "VariableDeclaration" || each.type === "FileLevelConstant",
    );

    for (const variable of variables) {
      const initial = variable.type === "FileLevelConstant" ? variable.initialValue : variable.expression;
      if (!initial) continue;
      const value = evaluate(frame, initial);
      checkName(frame, variable.name, value, variable);
      storage.set(variable, join(storage.get(variable) ?? [], value));
    }
    for (const base of contract ? this.symbols.lineage(contract).flatMap(({ baseContracts }) => baseContracts) : []) {
      if (base.arguments.length > 0) applyModifier(frame, base.baseName.namePath, base.arguments, base);
    }
    for (const declaration of declarations) {
      if (declaration.type !== "FunctionDefinition" && declaration.type !== "ModifierDefinition") continue;
      const args = contract && declaration === constructorOf(contract) ? constructorArgs : undefined;
      values.set(declaration, enter(pass, outcome, declaration, args));
    }
    for (const variable of variables) {
      values.set(variable, evidence.read(stateValue(frame, outcome, variable), originAt(variable, variable.name)));
    }
    outcome.problems.splice(0, Infinity, ...pass.judge.problems);
  }

  private newPass({ evidence, tinyxcnFields }: Outcome): Pass {
    const judge = new Judge(this.program, evidence, this.checkedPaths);
    return {
      program: this.program,
      symbols: this.symbols,
      evidence,
      judge,
      tinyxcnFields,
      following: new Set(),
      callBudget: CALL_BUDGET,
      instanceOf: (contract) => this.outcomeOf(contract),
      create: (contract, args) => {
        if (this.creating.has(contract) || !args.flat().some(({ quantity }) => quantity.wei.length > 0)) return;
        this.creating.add(contract);
        judge.problems.push(...this.settle(emptyOutcome(contract), this.declarationsOf(contract), args).problems);
        this.creating.delete(contract);
      },
    };
  }
}

function emptyOutcome(contract?: ast.ContractDefinition): Outcome {
  return {
    contract,
    storage: new Map(),
    evidence: new Evidence(),
    problems: [],
    values: new Map(),
    tinyxcnFields: new Set(),
  };
}

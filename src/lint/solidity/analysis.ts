import type { Problem } from "../finding";
import type * as ast from "./ast";
import { Evidence, originAt } from "./evidence";
import { evaluate } from "./expressions";
import { Frame, type Instance, type Parameter, type Pass } from "./frame";
import { applyModifier, CALL_BUDGET, enter } from "./functions";
import { Implementations } from "./implementations";
import { Judge } from "./judge";
import type { Program, SolidityFile } from "./program";
import { exactly, isPlain } from "./quantity";
import { Relevance } from "./relevance";
import { Reporter } from "./reporter";
import { type Declaration, membersOf, Symbols } from "./symbols";
import { join, nest, type Value, valueOf } from "./value";
import { checkName, stateValue } from "./variables";

/** A contract after its last pass. */
export interface Outcome extends Instance {
  reporter?: Reporter;
  readonly tinyxcnFields: Set<ast.VariableDeclaration>;
}

/** One of a contract's functions, with the arguments to run it with. */
interface Trial {
  readonly definition: ast.FunctionDefinition;
  readonly args: readonly Value[];
}

/** Each pass carries a value through one more state variable. */
const MAX_PASSES = 4;

/** Stands for any 18-decimal argument. It is not 1e18, which may as well be a fixed-point one. */
const TRIAL_AMOUNT = 5e17;

/**
 * How much has been learnt. A variable that holds nothing of note is no reason for another pass. That an address has an
 * account can only take a warning back, so it counts once there is one.
 */
function sizeOf({ storage, evidence, reporter }: Outcome): number {
  const hasWarned = reporter?.problems.some(({ rule }) => rule === "new-account");
  const isOfNote = (value: Value): boolean =>
    value.some(({ quantity }) => !isPlain(quantity) || (hasWarned && quantity.isAccount));
  return [...storage.values()].filter(isOfNote).reduce((size, value) => size + value.length, evidence.size);
}

/**
 * Follows amounts through Solidity. Each contract is taken together with its bases, and its functions are run again and
 * again over descriptions of numbers (see `Quantity`) until nothing more is learnt about its state.
 */
export class Analysis {
  readonly symbols: Symbols;
  readonly implementations: Implementations;
  private readonly relevance: Relevance;
  private readonly outcomes = new Map<ast.ContractDefinition, Outcome>();
  private readonly meetings = new Map<ast.ContractDefinition, Map<string, ast.BaseASTNode[]>>();

  /** @param projectPaths The project's Solidity files, checked or not. They are listed only if they are needed. */
  constructor(
    readonly program: Program,
    private readonly checkedPaths: ReadonlySet<string>,
    projectPaths: () => Iterable<string>,
  ) {
    this.symbols = new Symbols(program);
    this.implementations = new Implementations(program, this.symbols, projectPaths);
    this.relevance = new Relevance(program, this.symbols, this.implementations);
  }

  check({ unit }: SolidityFile): Problem[] {
    const matters = (node: ast.BaseASTNode): boolean => this.relevance.mayMatter(node);
    const contracts = unit.children.filter((node) => node.type === "ContractDefinition");
    const free = unit.children.filter(
      (node) => node.type === "FunctionDefinition" || node.type === "FileLevelConstant",
    );
    const outcomes = [
      this.settle(emptyOutcome(), free.filter(matters)),
      ...contracts
        .filter((contract) => contract.kind !== "interface" && matters(contract))
        .map((contract) => this.outcomeOf(contract)),
    ];
    return outcomes.flatMap(({ reporter }) => reporter?.problems ?? []);
  }

  outcomeOf(contract: ast.ContractDefinition): Outcome {
    const known = this.outcomes.get(contract);
    if (known) return known;
    // Known before it is settled, because two contracts can call each other.
    const outcome = emptyOutcome(contract);
    this.outcomes.set(contract, outcome);
    return this.settle(outcome, this.declarationsOf(contract));
  }

  /** What a function returns to anyone, or what a state variable holds. */
  resultOf({ contract, storage, evidence }: Instance, member: Declaration): Value {
    const instance = {
      contract,
      evidence,
      storage: new Map(storage),
      tinyxcnFields: new Set<ast.VariableDeclaration>(),
    };
    const pass = this.newPass(instance);
    if (member.type === "FunctionDefinition") return enter(pass, instance, member);
    if (member.type !== "VariableDeclaration") return [];
    return evidence.read(stateValue(new Frame(pass, instance), instance, member), originAt(member, member.name));
  }

  /** Where an 18-decimal argument would meet native value, in this call or any later one. It is found by trying one. */
  meetingsOf({ contract, definition, index, path }: Parameter): ast.BaseASTNode[] {
    const parameter = definition.parameters[index];
    if (parameter === undefined || !this.relevance.mayMatter(contract)) return [];
    const known = this.meetings.get(contract) ?? new Map<string, ast.BaseASTNode[]>();
    const key = [this.program.homeOf(parameter).file.path, parameter.range?.[0], ...path].join();
    if (known.has(key)) return known.get(key) ?? [];
    // Set first, because the contract may create another of its kind.
    this.meetings.set(contract, known.set(key, []));
    if (this.outcomeOf(contract).evidence.hasEitherUnit(parameter)) return [];

    const amount = exactly(TRIAL_AMOUNT, [{ node: parameter, value: TRIAL_AMOUNT, isDenominated: false }]);
    const args = definition.parameters.map((each) => (each === parameter ? nest(path, valueOf(amount)) : []));
    const { reporter } = this.settle(emptyOutcome(contract), this.declarationsOf(contract), { definition, args });
    const sites = [
      ...new Set(reporter?.meetings.filter(({ literal }) => literal === parameter).map(({ site }) => site)),
    ];
    known.set(key, sites);
    return sites;
  }

  /** A function that reads no state is run only if it has something to find by itself. */
  private declarationsOf(contract: ast.ContractDefinition): Declaration[] {
    const isStateless = (member: Declaration): boolean =>
      member.type === "FunctionDefinition" && (contract.kind === "library" || member.stateMutability === "pure");
    const members = this.symbols.lineage(contract).toReversed().flatMap(membersOf);
    return members.filter((member) => !isStateless(member) || this.relevance.mayMatter(member));
  }

  private settle(outcome: Outcome, declarations: readonly Declaration[], trial?: Trial): Outcome {
    // Code that never meets the coin has more to tell on a later pass only through the state.
    const core = declarations.filter((each) => this.relevance.mayMatter(each));
    const needsAll = (): boolean => outcome.reporter === undefined || this.hasStateOfNote(outcome);
    for (const isApplied of [false, true]) {
      if (isApplied && outcome.evidence.size === 0) break;
      outcome.evidence.isApplied = isApplied;
      const isAfresh = needsAll();
      if (isAfresh) outcome.storage.clear();
      for (let passes = 0, size = -1; passes < MAX_PASSES && size !== sizeOf(outcome); passes += 1) {
        size = sizeOf(outcome);
        this.run(outcome, (isAfresh && passes === 0) || needsAll() ? declarations : core, trial);
      }
    }
    return outcome;
  }

  /** Whether a variable that is no constant holds something of note, or has been used as the coin. */
  private hasStateOfNote({ storage, evidence }: Outcome): boolean {
    const isState = (node: ast.BaseASTNode): boolean =>
      this.program.isField(node) || ("isStateVar" in node && node.isStateVar === true);
    return (
      evidence.nativeNodes.some(isState) ||
      [...storage].some(
        ([variable, value]) =>
          !("isDeclaredConst" in variable && variable.isDeclaredConst) &&
          !value.every(({ quantity }) => isPlain(quantity)),
      )
    );
  }

  private run(outcome: Outcome, declarations: readonly Declaration[], trial?: Trial): void {
    const { contract, storage } = outcome;
    const pass = this.newPass(outcome);
    const frame = new Frame(pass, outcome);

    for (const variable of declarations) {
      if (variable.type !== "VariableDeclaration" && variable.type !== "FileLevelConstant") continue;
      const initial = variable.type === "FileLevelConstant" ? variable.initialValue : variable.expression;
      if (!initial) continue;
      const value = evaluate(frame, initial);
      checkName(frame, variable.name, value, variable);
      storage.set(variable, join(storage.get(variable) ?? [], value));
    }
    for (const base of contract ? this.symbols.lineage(contract).flatMap(({ baseContracts }) => baseContracts) : []) {
      if (base.arguments.length > 0) applyModifier(frame, base.baseName.namePath, base.arguments, base);
    }
    if (trial) enter(pass, outcome, trial.definition, trial.args);
    for (const declaration of declarations) {
      if (declaration.type === "FunctionDefinition" || declaration.type === "ModifierDefinition") {
        enter(pass, outcome, declaration);
      }
    }
    outcome.reporter = pass.judge.reporter;
  }

  private newPass({ evidence, tinyxcnFields }: Outcome): Pass {
    const { program, symbols, implementations } = this;
    return {
      program,
      symbols,
      implementations,
      evidence,
      judge: new Judge(new Reporter(program, symbols, this.checkedPaths), evidence),
      tinyxcnFields,
      following: new Set(),
      callBudget: CALL_BUDGET,
      mayMatter: (node) => this.relevance.mayMatter(node),
      instanceOf: (contract) => this.outcomeOf(contract),
      resultOf: (instance, member) => this.resultOf(instance, member),
      meetingsOf: (parameter) => this.meetingsOf(parameter),
    };
  }
}

function emptyOutcome(contract?: ast.ContractDefinition): Outcome {
  return { contract, storage: new Map(), evidence: new Evidence(), tinyxcnFields: new Set() };
}

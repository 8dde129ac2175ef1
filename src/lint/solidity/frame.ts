import type { BaseASTNode, ContractDefinition, FunctionDefinition, VariableDeclaration } from "./ast";
import { type Evidence, nameOnly, originAt } from "./evidence";
import type { Implementations } from "./implementations";
import type { Judge } from "./judge";
import type { Program } from "./program";
import type { Origin } from "./quantity";
import type { Declaration, Symbols } from "./symbols";
import { join, type Path, type Value } from "./value";

/** Everything that is ever written to a contract's state variables, in any order. */
export type Storage = Map<BaseASTNode, Value>;

/** A contract together with its bases, as the lint has come to understand it. */
export interface Instance {
  readonly contract?: ContractDefinition;
  readonly storage: Storage;
  readonly evidence: Evidence;
}

/** A parameter of one of a contract's functions, or a part of one. */
export interface Parameter {
  readonly contract: ContractDefinition;
  readonly definition: FunctionDefinition;
  readonly index: number;
  readonly path: Path;
}

/** One pass over one contract. */
export interface Pass {
  readonly program: Program;
  readonly symbols: Symbols;
  readonly implementations: Implementations;
  readonly evidence: Evidence;
  readonly judge: Judge;
  /** The event fields that were seen to carry tinyxcn. */
  readonly tinyxcnFields: Set<VariableDeclaration>;
  /** The functions and constants that are being followed, outermost first, which stops recursion. */
  readonly following: Set<BaseASTNode>;
  /** How many more calls may be followed from the current entry point. */
  callBudget: number;
  mayMatter(node: BaseASTNode): boolean;
  instanceOf(contract: ContractDefinition): Instance;
  resultOf(instance: Instance, member: Declaration): Value;
  meetingsOf(parameter: Parameter): BaseASTNode[];
}

/** Something that can be assigned to: a variable, or a part of one. */
export interface Place {
  readonly variable: BaseASTNode;
  readonly isLocal: boolean;
  readonly path: Path;
}

/** One call of a function: its local variables, which are followed statement by statement. */
export class Frame {
  locals = new Map<BaseASTNode, Value>();
  /** What each `storage` pointer points at. */
  readonly pointers = new Map<BaseASTNode, Place>();
  /** What each `return` gave. */
  readonly returned: Value[] = [];
  private readonly scopes = [new Map<string, VariableDeclaration>()];

  constructor(
    readonly pass: Pass,
    readonly self: Instance,
    readonly results: readonly VariableDeclaration[] = [],
    /** Whether this is a call from another function, and not a function that is checked for itself. */
    private readonly isCalled = false,
  ) {}

  originOf(node: BaseASTNode, name: string | null): Origin {
    const origin = originAt(node, name);
    return this.isCalled && (this.locals.has(node) || node.type === "FunctionCall") ? nameOnly(origin) : origin;
  }

  declare(variable: VariableDeclaration, value: Value): void {
    if (variable.name !== null) this.scopes.at(-1)?.set(variable.name, variable);
    this.locals.set(variable, value);
  }

  local(name: string): VariableDeclaration | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  scoped<Result>(run: () => Result): Result {
    this.scopes.push(new Map());
    const result = run();
    this.scopes.pop();
    return result;
  }

  /** Runs alternatives from the same state, and merges those that say that they go on. Returns whether any does. */
  branch(...alternatives: readonly (() => boolean)[]): boolean {
    const before = this.locals;
    const outcomes = alternatives.flatMap((alternative) => {
      this.locals = new Map(before);
      return this.scoped(alternative) ? [this.locals] : [];
    });
    this.locals = before;
    if (outcomes.length === 0) return false;
    for (const variable of before.keys()) {
      const values = [...new Set(outcomes.map((locals) => locals.get(variable) ?? []))];
      before.set(variable, values.length === 1 ? values.flat() : join(...values));
    }
    return true;
  }
}

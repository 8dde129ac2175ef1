import { isExcluded, type Project } from "../find-sources";
import type { Place } from "../finding";
import { unitOfName } from "../names";
import type { Analysis } from "./analysis";
import type { ContractDefinition, FunctionDefinition, TypeName } from "./ast";
import { isRpc, isWei } from "./quantity";
import { type Declaration, membersOf } from "./symbols";
import { ANY_KEY, isNumber, type Path } from "./value";

/** Tokens that are not in the project answer to these names too. */
const TOKEN_MEMBERS =
  /^(balanceOf|totalSupply|allowance|Transfer|Approval|transfer|transferFrom|approve|(in|de)creaseAllowance|permit|mint|burn)$/;

/** A member of a contract, as a script names it. `contract` is undefined if the script does not say. */
export interface Member {
  readonly contract: string | undefined;
  /** `constructor` for a deployment. */
  readonly name: string;
}

/** The way into an argument: its position, then the fields and the positions inside it. */
export type Steps = readonly (string | number)[];

/** A parameter that takes tinyxcn, and the places where it meets native value. */
export interface NativeParameter {
  readonly label: string;
  readonly places: readonly Place[];
}

function isVisible(member: Declaration): boolean {
  return !("visibility" in member) || !["internal", "private"].includes(member.visibility ?? "");
}

/**
 * Tells the checks of scripts what the project's contracts take and give in tinyxcn. Where a script does not say which
 * contract it calls, a name counts only if every contract that has it agrees.
 */
export class ContractUnits {
  private readonly results = new Map<string, boolean>();

  constructor(
    private readonly analysis: Analysis,
    private readonly project: Project,
  ) {}

  /** The name of the project's contract that a script's word stands for, in any case: `gate` or `src/Gate.sol:Gate`. */
  contractNamed(word: string): string | undefined {
    const wanted = word.slice(word.lastIndexOf(":") + 1).toLowerCase();
    return this.analysis.implementations.contracts.find(({ name }) => name.toLowerCase() === wanted)?.name;
  }

  isPayable(member: Member): boolean {
    return this.find(member).some(
      ([, found]) => found.type === "FunctionDefinition" && found.stateMutability === "payable",
    );
  }

  /** Whether a function or a public variable returns tinyxcn. */
  returnsTinyxcn(member: Member): boolean {
    const key = `${member.contract} ${member.name}`;
    const result =
      this.results.get(key) ??
      this.isUnanimous(member, (contract, found) => {
        const outcome = this.analysis.outcomeOf(contract);
        const numbers = this.analysis
          .resultOf(outcome, found)
          .filter(isNumber)
          .map(({ quantity }) => quantity);
        // A contract that still counts in wei is the one to correct, and has its own finding.
        return (
          numbers.some((each) => outcome.evidence.showsTinyxcn(each)) &&
          !numbers.some((each) => isWei(each) || isRpc(each))
        );
      });
    this.results.set(key, result);
    return result;
  }

  /** Whether an event carries tinyxcn in its field at `index`. */
  emitsTinyxcn(member: Member, index: number): boolean {
    return this.isUnanimous(member, (contract, found) => {
      const field = found.type === "EventDefinition" ? found.parameters[index] : undefined;
      if (field === undefined) return false;
      return unitOfName(field.name ?? "") === "tinyxcn" || this.analysis.outcomeOf(contract).tinyxcnFields.has(field);
    });
  }

  /** Whether an event's field of this name carries tinyxcn. With no event named, every event that has the field must agree. */
  logsTinyxcn(event: string | undefined, field: string, emitter?: string): boolean {
    const { implementations, symbols, program } = this.analysis;
    const emitters = implementations.contracts.filter(({ name }) => emitter === undefined || name === emitter);
    const votes = emitters.flatMap((contract) =>
      symbols
        .lineage(contract)
        .flatMap(membersOf)
        .flatMap((member) => {
          if (
            member.type !== "EventDefinition" ||
            (event === undefined ? TOKEN_MEMBERS.test(member.name) : member.name !== event)
          )
            return [];
          const parameter = member.parameters.find(({ name }) => name === field);
          if (parameter === undefined) return [];
          const isOnGoliath = !isExcluded(this.project, program.homeOf(contract).file.path);
          return [
            isOnGoliath &&
              !TOKEN_MEMBERS.test(member.name) &&
              this.analysis.outcomeOf(contract).tinyxcnFields.has(parameter),
          ];
        }),
    );
    // A transaction has the logs of the contracts that it calls too.
    return votes.length > 0 ? votes.every(Boolean) : emitter !== undefined && this.logsTinyxcn(event, field);
  }

  isEvent(name: string): boolean {
    return (
      this.find({ contract: undefined, name }).some(([, found]) => found.type === "EventDefinition") ||
      TOKEN_MEMBERS.test(name)
    );
  }

  /** The parameter at `steps` of a function that is given `count` arguments, if it takes tinyxcn. */
  nativeParameter(member: Member, count: number, [index, ...inner]: Steps): NativeParameter | undefined {
    const { analysis } = this;
    const parameters: NativeParameter[] = [];
    const takes = (contract: ContractDefinition, definition: FunctionDefinition): boolean => {
      const parameter = definition.parameters[Number(index)];
      const path = parameter && this.pathInto(parameter.typeName, inner);
      if (parameter === undefined || path === undefined) return false;
      const sites = analysis.meetingsOf({ contract, definition, index: Number(index), path });
      const isNamed = unitOfName(path.findLast((step) => step !== ANY_KEY) ?? parameter.name ?? "") === "tinyxcn";
      const places = sites.map((site) => ({
        path: analysis.program.homeOf(site).file.path,
        line: site.loc?.start.line ?? 1,
      }));
      parameters.push({ label: `\`${parameter.name}${path.join("")}\` of ${contract.name}'s ${member.name}`, places });
      return isNamed || sites.length > 0;
    };
    // The last argument may be the transaction's overrides.
    const fits = (found: Declaration): boolean =>
      found.type === "FunctionDefinition" && [count, count - 1].includes(found.parameters.length);
    const isNative = this.isUnanimous(member, (contract, found) => takes(contract, found as FunctionDefinition), fits);
    return isNative ? parameters[0] : undefined;
  }

  /** Undefined unless the steps lead to an integer. A script gives a struct by names or by positions. */
  private pathInto(type: TypeName | null, [step, ...rest]: Steps): Path | undefined {
    const definition = this.analysis.symbols.definitionOf(type);
    if (step === undefined) {
      const isInteger = type?.type === "ElementaryTypeName" && type.name.includes("int");
      return isInteger || definition?.type === "TypeDefinition" ? [] : undefined;
    }
    const fields = definition?.type === "StructDefinition" ? definition.members : [];
    const field = typeof step === "number" ? fields[step] : fields.find(({ name }) => name === step);
    const isElement = type?.type === "ArrayTypeName" && typeof step === "number";
    const below =
      isElement || field ? this.pathInto(isElement ? type.baseTypeName : (field?.typeName ?? null), rest) : undefined;
    return below && [field ? `.${field.name}` : ANY_KEY, ...below];
  }

  private find(
    { contract: named, name }: Member,
    fits: (found: Declaration) => boolean = () => true,
  ): [ContractDefinition, Declaration][] {
    const { implementations, symbols } = this.analysis;
    if (named === undefined && (name === "constructor" || TOKEN_MEMBERS.test(name))) return [];
    const matches = implementations.contracts.flatMap((contract): [ContractDefinition, Declaration][] => {
      if (named !== undefined && contract.name !== named) return [];
      const members =
        name === "constructor"
          ? membersOf(contract).filter((each) => each.type === "FunctionDefinition" && each.isConstructor)
          : symbols.member(contract, name).filter(isVisible);
      const found = members.find(fits);
      return found ? [[contract, found]] : [];
    });
    // A variable may be named after a base of the contract that it holds.
    return matches.length > 0 || named === undefined ? matches : this.find({ contract: undefined, name }, fits);
  }

  private isUnanimous(
    member: Member,
    test: (contract: ContractDefinition, found: Declaration) => boolean,
    fits?: (found: Declaration) => boolean,
  ): boolean {
    const found = this.find(member, fits);
    const isOnGoliath = (contract: ContractDefinition): boolean =>
      !isExcluded(this.project, this.analysis.program.homeOf(contract).file.path);
    return found.length > 0 && found.every(([contract, each]) => isOnGoliath(contract) && test(contract, each));
  }
}

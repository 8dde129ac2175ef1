import type { ContractDefinition } from "./ast";
import type { Program } from "./program";
import type { Symbols } from "./symbols";

const STAND_IN = /mock|dummy|fake|stub|test|harness/i;

/** The contracts of the files that are checked, and which of them stands behind an interface. */
export class Implementations {
  private all: ContractDefinition[] | undefined;
  private readonly found = new Map<ContractDefinition, ContractDefinition[]>();

  constructor(
    private readonly program: Program,
    private readonly symbols: Symbols,
    private readonly paths: () => Iterable<string>,
  ) {}

  /** Those that can be deployed. */
  get contracts(): readonly ContractDefinition[] {
    return (this.all ??= [...this.paths()].flatMap((path) =>
      (this.program.tryLoad(path)?.unit.children ?? []).filter(
        (node): node is ContractDefinition => node.type === "ContractDefinition" && node.kind === "contract",
      ),
    ));
  }

  /**
   * The one contract that implements an interface, in a list, or none. Its own subclasses do not count against it, and
   * neither do mocks. A mock by itself says nothing of what will be deployed, and any token may stand behind a standard.
   */
  of(type: ContractDefinition): ContractDefinition[] {
    if (type.kind !== "interface" || /^I?ERC\d+/.test(type.name)) return [];
    let found = this.found.get(type);
    if (found === undefined) {
      const { symbols } = this;
      const real = this.contracts.filter((each) => !STAND_IN.test(each.name) && symbols.lineage(each).includes(type));
      found = real.filter((base) => real.every((each) => symbols.lineage(each).includes(base))).slice(0, 1);
      this.found.set(type, found);
    }
    return found;
  }
}

import { operate } from "./arithmetic";
import type { AssemblyBlock, AssemblyCall, AssemblyItem } from "./ast";
import type { Frame } from "./frame";
import { numberLiteral } from "./literals";
import { TINYXCN } from "./quantity";
import { quantitiesOf, type Value, valueOf } from "./value";
import { stateValue } from "./variables";

const OPERATORS = new Map(
  Object.entries({ add: "+", sub: "-", mul: "*", div: "/", mod: "%", exp: "**", lt: "<", gt: ">", eq: "==" }),
);
const NATIVE_SOURCES = ["callvalue", "selfbalance", "balance", "gasprice", "basefee"];
/** The position of the value among each instruction's arguments. */
const VALUE_ARGUMENT = new Map(Object.entries({ call: 2, callcode: 2, create: 0, create2: 0 }));

/** Follows the amounts in a block of inline assembly. Its branches are run one after another. */
export function executeAssembly(frame: Frame, block: AssemblyBlock): void {
  const { judge, evidence, symbols, program } = frame.pass;
  const variables = new Map<string, Value>();

  function read(site: AssemblyCall): Value {
    const name = site.functionName;
    const local = frame.local(name);
    if (local) return evidence.read(frame.locals.get(local) ?? [], frame.originOf(local, name));
    const [constant] = variables.has(name) ? [] : symbols.lookup(program.homeOf(site), name);
    if (constant?.type !== "VariableDeclaration" && constant?.type !== "FileLevelConstant")
      return variables.get(name) ?? [];
    return evidence.read(stateValue(frame, frame.self, constant), frame.originOf(constant, name));
  }

  // The parser gives a variable as a call with no arguments.
  function call(site: AssemblyCall): Value {
    const args = site.arguments.map(run);
    const [left, right] = args;
    const operator = OPERATORS.get(site.functionName);
    const sent = args[VALUE_ARGUMENT.get(site.functionName) ?? -1];
    if (sent) judge.expectTinyxcn(quantitiesOf(sent), site);
    if (operator !== undefined && left && right) return operate(judge, operator, left, right, site);
    if (NATIVE_SOURCES.includes(site.functionName) && program.textOf(site).endsWith(")")) return valueOf(TINYXCN);
    return args.length === 0 ? read(site) : [];
  }

  function bind(names: readonly { type: string; name?: string }[], value: Value): void {
    for (const { name = "" } of names) {
      const local = frame.local(name);
      if (local) frame.locals.set(local, names.length === 1 ? value : []);
      else variables.set(name, names.length === 1 ? value : []);
    }
  }

  function run(item: AssemblyItem): Value {
    switch (item.type) {
      case "DecimalNumber":
      case "HexNumber":
        return valueOf(numberLiteral(item, item.value));
      case "AssemblyCall":
        return call(item);
      case "AssemblyLocalDefinition":
      case "AssemblyAssignment":
        bind(item.names, item.expression ? run(item.expression) : []);
        return [];
      case "AssemblyBlock":
        return item.operations.flatMap(run);
      case "AssemblyIf":
      case "AssemblyFor":
        return [item.condition, item.body].flatMap(run);
      case "AssemblySwitch":
        return [item.expression, ...item.cases.map((branch) => branch.block)].flatMap(run);
      default:
        return [];
    }
  }

  run(block);
}

import type { Binding, NodePath } from "@babel/traverse";

import { RPC_PER_TINYXCN, XCN_EVM_DECIMALS, XCN_RPC_DECIMALS } from "../../amounts/units";
import { hasWord, type NativeUnit, unitOfName } from "../names";
import type { ContractUnits } from "../solidity/contract-units";
import type { Bindings } from "./bindings";
import type { ContractCalls } from "./contract-calls";
import { isLoggedTinyxcn } from "./events";
import {
  bare,
  calledName,
  child,
  children,
  destructuredName,
  isCall,
  isMember,
  isText,
  nameOf,
  stringOf,
} from "./syntax";
import { isSentAsValue } from "./transactions";

/** An amount with a unit, a number that is known, or `undefined` for anything else. */
type Meaning = NativeUnit | number | undefined;
/** The meanings of the parameters of the helper functions that are being followed. */
type Arguments = ReadonlyMap<object, Meaning>;

const NO_ARGUMENTS: Arguments = new Map();
const MAX_CALL_DEPTH = 4;
/** As in Solidity: below this a round number may be tinyxcn, and above it is a mask or "unlimited". */
const [MIN_WEI, MAX_WEI] = [1e15, 1e36];
const FACTOR = Number(RPC_PER_TINYXCN);

/** What the functions of ethers, viem, web3 and this package return. */
const RESULTS = new Map<string, NativeUnit>([
  ...["parseXcnForRpc", "tinyxcnToRpcAmount", "asRpcAmount"].map((name) => [name, "rpc"] as const),
  ...["parseTinyxcn", "rpcAmountToTinyxcn", "rpcAmountToTinyxcnExact", "asTinyxcn"].map(
    (name) => [name, "tinyxcn"] as const,
  ),
]);
/** With the decimals that each has unless it is given others. */
const PARSERS = new Map(Object.entries({ parseEther: 18, parseGwei: 9, parseUnits: 18, toWei: 18 }));
const DENOMINATIONS = new Map(Object.entries({ wei: 0, gwei: 9, szabo: 12, finney: 15, ether: 18 }));
const CONSTANTS = new Map<string, number>([
  ["RPC_PER_TINYXCN", FACTOR],
  ["XCN_EVM_DECIMALS", XCN_EVM_DECIMALS],
  ["XCN_RPC_DECIMALS", XCN_RPC_DECIMALS],
]);
/** Functions that give the same number in another form. */
const RECASTS = [
  "BigInt",
  "Number",
  "String",
  "from",
  "toBigInt",
  "getBigInt",
  "toBeHex",
  "toQuantity",
  "toHex",
  "numberToHex",
  "hexValue",
  "toBN",
  "BN",
  "BigNumber",
];
const RECAST_METHODS = ["toString", "toBigInt", "toNumber", "toHexString", "abs"];
const OPERATOR_METHODS = new Map(
  Object.entries({
    add: "+",
    sub: "-",
    mul: "*",
    div: "/",
    mod: "%",
    pow: "**",
    plus: "+",
    minus: "-",
    times: "*",
    multipliedBy: "*",
    dividedBy: "/",
    addn: "+",
    subn: "-",
    muln: "*",
    divn: "/",
  }),
);

function isUnit(meaning: Meaning): meaning is NativeUnit {
  return typeof meaning === "string";
}

/** What all the alternatives that say anything agree on. */
function agreed(meanings: readonly Meaning[]): Meaning {
  const units = new Set(meanings.filter(isUnit));
  if (units.size > 0) return units.size === 1 ? [...units][0] : undefined;
  return new Set(meanings).size === 1 ? meanings[0] : undefined;
}

function calculate(operator: string, a: number, b: number): Meaning {
  return { "+": a + b, "-": a - b, "*": a * b, "/": a / b, "**": a ** b }[operator];
}

/** Percentages and counts are smaller than this, and changes of scale are larger. */
const SCALE_STEP = 1e5;

/** A constant whose value cannot be found may be anything. */
function mayNameScale(name: string): boolean {
  return (
    /^[A-Z][A-Z\d_]*$/.test(name) || hasWord(name, ["scale", "factor", "multiplier", "rate", "per", "decimals", "wei"])
  );
}

function operate(operator: string, a: Meaning, b: Meaning): Meaning {
  if (typeof a === "number" && typeof b === "number") return calculate(operator, a, b);
  if (operator === "+" || operator === "-") return agreed([a, b].filter(isUnit));
  if (operator === "%") return isUnit(a) ? a : undefined;
  if (operator === "*" && !isUnit(a) && (isUnit(b) || typeof a === "number")) return operate(operator, b, a);
  if ((operator !== "*" && operator !== "/") || isUnit(b)) return undefined;

  if (b === FACTOR) {
    const [from, to] = operator === "*" ? (["tinyxcn", "rpc"] as const) : (["rpc", "tinyxcn"] as const);
    return a === from ? to : undefined;
  }
  if (!isUnit(a)) return undefined;
  if (b === undefined) return a;
  return b < SCALE_STEP ? a : undefined;
}

/** The unit of a variable that is declared with one of this package's types for amounts. */
function unitOfType(binding: Binding | undefined): NativeUnit | undefined {
  const annotation = binding?.identifier.typeAnnotation;
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  return type?.type === "TSTypeReference" && type.typeName.type === "Identifier"
    ? unitOfName(type.typeName.name)
    : undefined;
}

/** Works out which scale of native XCN an expression is in. */
export class Units {
  private readonly known = new WeakMap<Arguments, Map<object, Meaning>>();
  private depth = 0;

  private figures: Units | undefined;

  /** @param isNumeric Whether `parseEther("1")` is to mean its number, and not its unit. */
  constructor(
    private readonly bindings: Bindings,
    private readonly contracts: ContractUnits,
    private readonly calls: ContractCalls,
    private readonly isNumeric = false,
  ) {}

  /** The number that an expression comes to, if it is known. */
  figureOf(path: NodePath): number | undefined {
    this.figures ??= new Units(this.bindings, this.contracts, this.calls, true);
    const meaning = this.figures.meaning(path, NO_ARGUMENTS);
    return typeof meaning === "number" ? meaning : undefined;
  }

  /** An RPC amount, or a round number that is too large to be meant as tinyxcn. */
  hasEighteenDecimals(path: NodePath): boolean {
    const meaning = this.meaning(path, NO_ARGUMENTS);
    if (typeof meaning !== "number") return meaning === "rpc";
    return meaning >= MIN_WEI && meaning <= MAX_WEI && Number(meaning.toPrecision(6)) === meaning;
  }

  of(path: NodePath): NativeUnit | undefined {
    const meaning = this.meaning(path, NO_ARGUMENTS);
    return isUnit(meaning) ? meaning : undefined;
  }

  private meaning(written: NodePath, args: Arguments): Meaning {
    const path = bare(written);
    const known = this.known.get(args) ?? new Map<object, Meaning>();
    if (!known.has(path.node)) {
      // Set first, so that a circular definition ends.
      this.known.set(args, known.set(path.node, undefined));
      known.set(path.node, this.derive(path, args));
    }
    return known.get(path.node);
  }

  private derive(path: NodePath, args: Arguments): Meaning {
    const { node } = path;
    const of = (key: string): Meaning => this.meaning(child(path, key), args);
    switch (node.type) {
      case "NumericLiteral":
      case "BigIntLiteral":
        return Number(node.value);
      case "StringLiteral":
        return /^\d+$/.test(node.value) ? Number(node.value) : undefined;
      case "UnaryExpression":
        return node.operator === "-" && isUnit(of("argument")) ? of("argument") : undefined;
      case "BinaryExpression":
        return this.binary(node.operator, child(path, "left"), child(path, "right"), args);
      case "AssignmentExpression":
        if (node.operator === "=") return of("right");
        return this.binary(node.operator.slice(0, -1), child(path, "left"), child(path, "right"), args);
      case "ConditionalExpression":
        return agreed([of("consequent"), of("alternate")]);
      case "LogicalExpression":
        return agreed([of("left"), of("right")]);
      case "TemplateLiteral": {
        const [only, ...others] = children(path, "expressions");
        const isNumber = /^(0x)?$/.test(node.quasis.map(({ value }) => value.raw).join(""));
        return only && others.length === 0 && isNumber ? this.meaning(only, args) : undefined;
      }
      default:
        if (isCall(path) || path.isNewExpression()) return this.call(path, args);
        return path.isIdentifier() || isMember(path) ? this.named(path, args) : undefined;
    }
  }

  private binary(operator: string, left: NodePath, right: NodePath, args: Arguments): Meaning {
    if (operator === "+" && (isText(left) || isText(right))) return undefined;
    const [a, b] = [this.meaning(left, args), this.meaning(right, args)];
    // An unknown operand is taken for a count, unless its name says that it changes the scale.
    const isScale = (operand: NodePath, meaning: Meaning): boolean =>
      meaning === undefined &&
      (bare(operand).isBinaryExpression({ operator: "**" }) ||
        mayNameScale(isCall(bare(operand)) ? calledName(bare(operand)) : nameOf(bare(operand))));
    const changesScale = ["*", "/"].includes(operator) && (isScale(left, a) || isScale(right, b));
    return changesScale ? undefined : operate(operator, a, b);
  }

  /** What a variable was given outranks what it is called. */
  private named(path: NodePath, args: Arguments): Meaning {
    const name = nameOf(path);
    const binding = path.isIdentifier() ? path.scope.getBinding(name) : undefined;
    if (name === "WeiPerEther") return "rpc";
    const given =
      binding?.constant && args.has(binding.identifier)
        ? args.get(binding.identifier)
        : agreed(this.bindings.sourcesOf(path).map((source) => this.meaning(source, args)));
    if (isUnit(given)) return given;
    const isFactor = given === FACTOR && /rpc|wei|factor|scale|per/i.test(name);
    if (given === 10 ** XCN_EVM_DECIMALS && /^one_?xcn$/i.test(name)) return "tinyxcn";
    const isElement = name === "" && isMember(path);
    const claimed =
      unitOfName(isElement ? nameOf(child(path, "object")) : name) ??
      unitOfName(destructuredName(path) ?? "") ??
      unitOfType(binding);
    if (
      given === undefined &&
      claimed === undefined &&
      isLoggedTinyxcn(this.bindings, this.contracts, this.calls, path)
    )
      return "tinyxcn";
    // A number of gwei or more that is sent as a transaction's value was meant to have 18 decimals.
    if (typeof given === "number" && given >= 1e9 && !this.isNumeric && !claimed && !isFactor && isSentAsValue(binding))
      return "rpc";
    return (isFactor ? undefined : claimed) ?? given ?? CONSTANTS.get(name) ?? this.passed(binding, args);
  }

  /** The unit of a parameter, if every caller gives it the same one. */
  private passed(parameter: Binding | undefined, args: Arguments): Meaning {
    if (parameter === undefined || args.has(parameter.identifier)) return undefined;
    const [first, ...others] = this.bindings.argumentsFor(parameter).map((argument) => argument && this.of(argument));
    return others.every((unit) => unit === first) ? first : undefined;
  }

  /** What a function of the project returns for these arguments. If none of them means anything, it is always the same. */
  private follow(call: NodePath, callees: readonly NodePath[], args: Arguments): Meaning {
    const given = children(call, "arguments").map((argument) => this.meaning(argument, args));
    const pairs = callees.flatMap((callee) =>
      children(callee, "params").map(
        (parameter, index) =>
          [(parameter.isAssignmentPattern() ? child(parameter, "left") : parameter).node, given[index]] as const,
      ),
    );
    const isSpecific = given.some((meaning) => meaning !== undefined);
    if (isSpecific && this.depth >= MAX_CALL_DEPTH) return undefined;

    const bound = isSpecific ? new Map(pairs) : NO_ARGUMENTS;
    this.depth += Number(isSpecific);
    const result = agreed(this.bindings.resultsOf(call).map((returned) => this.meaning(returned, bound)));
    this.depth -= Number(isSpecific);
    return result;
  }

  /** What `parseUnits` and its kin make of a text. */
  private parsed(name: string, text: NodePath, unit: NodePath | undefined, args: Arguments): Meaning {
    const written = name === "parseUnits" || name === "toWei" ? unit : undefined;
    const given = written ? (DENOMINATIONS.get(stringOf(written) ?? "") ?? this.meaning(written, args)) : undefined;
    const decimals = written ? given : (PARSERS.get(name) ?? XCN_RPC_DECIMALS);
    if (typeof decimals !== "number") return undefined;
    const figure = Number(stringOf(text) ?? this.meaning(text, args)) * 10 ** decimals;
    if (this.isNumeric || decimals === 0) return Number.isFinite(figure) ? Math.round(figure) : undefined;
    if (decimals === XCN_EVM_DECIMALS) return "tinyxcn";
    if (figure === FACTOR && decimals === XCN_RPC_DECIMALS - XCN_EVM_DECIMALS) return FACTOR;
    // A token may have 9 decimals, but only the coin has gwei.
    return decimals === XCN_RPC_DECIMALS || name === "parseGwei" || DENOMINATIONS.has(stringOf(written) ?? "")
      ? "rpc"
      : undefined;
  }

  private call(call: NodePath, args: Arguments): Meaning {
    const name = calledName(call);
    const callee = bare(child(call, "callee"));
    const receiver = isMember(callee) ? child(callee, "object") : undefined;
    const given = children(call, "arguments");
    const [first, second] = given;

    // Zero is zero in either unit.
    if (name.startsWith("parse") && /^0(\.0*)?$/.test(stringOf(first) ?? "")) return 0;
    const isOwn = this.bindings.calleesOf(call).length > 0;
    if (first && (PARSERS.has(name) || (name === "ether" && !isOwn))) return this.parsed(name, first, second, args);
    if (RESULTS.has(name)) return RESULTS.get(name);
    if (name === "getParameter" && second) return this.meaning(second, args);
    // A contract can have a `getBalance` too, and that one gives tinyxcn.
    const isClient = receiver !== undefined && /provider|client|^eth$/i.test(nameOf(bare(receiver)));
    if ((name === "getBalance" && isClient) || (name === "current" && receiver && nameOf(receiver) === "balance"))
      return "rpc";
    if (first && RECASTS.includes(name)) return this.meaning(first, args);
    if (receiver && RECAST_METHODS.includes(name)) return this.meaning(receiver, args);
    const operator = OPERATOR_METHODS.get(name);
    if (receiver && first && operator !== undefined) return this.binary(operator, receiver, first, args);

    const callees = this.bindings.calleesOf(call);
    if (callees.length > 0) {
      const result = this.follow(call, callees, args);
      return isUnit(result) ? result : (unitOfName(name) ?? result);
    }
    const [member] = this.calls.of(call);
    return (
      unitOfName(member?.name ?? name) ?? (member && this.contracts.returnsTinyxcn(member) ? "tinyxcn" : undefined)
    );
  }
}

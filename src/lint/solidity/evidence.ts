import { namesGasPrice, namesOtherThanFactor, namesTokenAmount, unitOfName } from "../names";
import type { BaseASTNode } from "./ast";
import {
  isExact,
  isTinyxcn,
  type Origin,
  type Quantity,
  RPC_AMOUNT,
  speaksForOrigins,
  TINYXCN,
  TOKEN_AMOUNT,
  tokensPerCoin,
  UNKNOWN,
} from "./quantity";
import { isNumber, mapValue, type Value, valueOf } from "./value";

const origins = new WeakMap<BaseASTNode, Origin>();

/** One object for each node, so that origins can be kept in sets. */
export function originAt(node: BaseASTNode, name: string | null): Origin {
  const origin = origins.get(node) ?? { node, name: name ?? "" };
  origins.set(node, origin);
  return origin;
}

const namesOnly = new WeakMap<Origin, Origin>();

/** An origin of which nothing is learnt, though its name still counts. */
export function nameOnly(origin: Origin): Origin {
  const named = namesOnly.get(origin) ?? { name: origin.name };
  namesOnly.set(origin, named);
  return named;
}

function nodesOf({ origins }: Quantity): BaseASTNode[] {
  return origins.flatMap(({ node }) => node ?? []);
}

/** Open, and with no sign of being anything other than an amount of tinyxcn. */
function isVague(quantity: Quantity): boolean {
  return quantity.isOpen && quantity.unit !== "token" && speaksForOrigins(quantity);
}

/** A value that a caller supplies, as a parameter or a field of one. If its name says so, it is a wallet's gas price. */
export function asGivenByCaller(value: Value, origin: Origin): Value {
  if (!namesGasPrice(origin.name)) return value;
  return mapValue(value.length === 0 ? valueOf(UNKNOWN) : value, (quantity) =>
    quantity.isOpen && quantity.unit === undefined && quantity.factor === 1
      ? { gasPrice: origin, ...quantity }
      : quantity,
  );
}

/** What one contract's use of its unknown values says about them: a parameter that is sent as value is tinyxcn. */
export class Evidence {
  /** Off while evidence is gathered, because a later use as a token amount can take a conclusion back. */
  isApplied = false;
  private readonly native = new Set<BaseASTNode>();
  private readonly token = new Set<BaseASTNode>();
  private readonly conversionsToNative = new Set<BaseASTNode>();

  get size(): number {
    return this.native.size + this.token.size + this.conversionsToNative.size;
  }

  get nativeNodes(): BaseASTNode[] {
    return [...this.native];
  }

  usedAsNative(quantity: Quantity): void {
    if (quantity.conversion !== undefined && quantity.factor <= 1) this.conversionsToNative.add(quantity.conversion);
    if (speaksForOrigins(quantity)) for (const node of nodesOf(quantity)) this.native.add(node);
  }

  usedAsToken(quantity: Quantity): void {
    for (const node of nodesOf(quantity)) this.token.add(node);
  }

  /** Whether a value is paid as the coin on one path and as a token on another, so that it has no one unit. */
  hasEitherUnit(node: BaseASTNode): boolean {
    return this.native.has(node) && this.token.has(node);
  }

  /** Whether the result of applying 10^10 goes on to be native value, as when a wrapped coin is redeemed. */
  convertsToNative(conversion: BaseASTNode): boolean {
    return this.conversionsToNative.has(conversion);
  }

  /** Whether a quantity is tinyxcn, counting plain numbers that are used as such. */
  showsTinyxcn(quantity: Quantity): boolean {
    return isTinyxcn(quantity) || (isExact(quantity) && quantity.wei.length === 0 && this.isNative(quantity));
  }

  /** A value as it is read from the variable, field or function `origin`, whose name and uses may tell its unit. */
  read(value: Value, origin: Origin): Value {
    // A struct's fields, and the parts of a tuple, have names and units of their own.
    return (value.length === 0 ? valueOf(UNKNOWN) : value).map((part) =>
      isNumber(part) ? { ...part, quantity: this.refine(part.quantity, origin) } : part,
    );
  }

  private refine(quantity: Quantity, origin: Origin): Quantity {
    if (quantity.wei.length > 0) {
      return { ...quantity, wei: quantity.wei.map((literal) => ({ name: origin.name, ...literal })) };
    }
    const known = quantity.origins.includes(origin)
      ? quantity
      : { ...quantity, origins: [...quantity.origins, origin] };
    if (quantity.isConversionFactor) return { ...known, isConversionFactor: !namesOtherThanFactor(origin.name) };
    if (quantity.rate !== undefined && namesTokenAmount(origin.name)) return known;
    const isBought = quantity.unit === "native" && quantity.factor > 1;
    if ((isBought || isVague(quantity)) && quantity.conversion === undefined && namesTokenAmount(origin.name)) {
      return isBought ? { ...UNKNOWN, perCoin: tokensPerCoin(quantity) } : { ...TOKEN_AMOUNT, origins: known.origins };
    }
    // What an oracle's price or a wallet's has gone into keeps that scale, whatever it is used as.
    const hasOwnScale = [quantity.oracle, quantity.gasPrice].some(Boolean);
    if (!isVague(quantity) || (hasOwnScale && unitOfName(origin.name) !== "tinyxcn")) return known;

    const unit = unitOfName(origin.name);
    if (unit === "rpc") return RPC_AMOUNT;
    if (unit === "tinyxcn" || this.isNative(known)) return { ...TINYXCN, origins: known.origins };
    const isToken = known.conversion === undefined && this.isOnlyIn(this.token, this.native, known);
    return isToken ? { ...TOKEN_AMOUNT, origins: known.origins } : known;
  }

  private isNative(quantity: Quantity): boolean {
    return this.isOnlyIn(this.native, this.token, quantity);
  }

  private isOnlyIn(uses: Set<BaseASTNode>, otherUses: Set<BaseASTNode>, quantity: Quantity): boolean {
    const isIn = (set: Set<BaseASTNode>): boolean => nodesOf(quantity).some((node) => set.has(node));
    return this.isApplied && isIn(uses) && !isIn(otherUses);
  }
}

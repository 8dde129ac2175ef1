import { namesOtherThanFactor, namesTokenAmount, unitOfName } from "../names";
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
  UNKNOWN,
} from "./quantity";
import { mapValue, type Value, valueOf } from "./value";

const origins = new WeakMap<BaseASTNode, Origin>();

/** One object for each node, so that origins can be kept in sets. */
export function originAt(node: BaseASTNode, name: string | null): Origin {
  const origin = origins.get(node) ?? { node, name: name ?? "" };
  origins.set(node, origin);
  return origin;
}

/** Open, and with no sign of being anything other than an amount of tinyxcn. */
function isVague(quantity: Quantity): boolean {
  return quantity.isOpen && quantity.unit !== "token" && speaksForOrigins(quantity);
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

  usedAsNative(quantity: Quantity): void {
    if (quantity.conversion !== undefined) this.conversionsToNative.add(quantity.conversion);
    if (speaksForOrigins(quantity)) for (const { node } of quantity.origins) this.native.add(node);
  }

  usedAsToken(quantity: Quantity): void {
    for (const { node } of quantity.origins) this.token.add(node);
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
    return mapValue(value.length === 0 ? valueOf(UNKNOWN) : value, (quantity) => {
      if (quantity.wei.length > 0) {
        return { ...quantity, wei: quantity.wei.map((literal) => ({ name: origin.name, ...literal })) };
      }
      const known = { ...quantity, origins: [...new Set([...quantity.origins, origin])] };
      if (quantity.isConversionFactor) return { ...known, isConversionFactor: !namesOtherThanFactor(origin.name) };
      if (!isVague(quantity)) return known;

      const unit = unitOfName(origin.name);
      if (unit === "rpc") return RPC_AMOUNT;
      if (unit === "tinyxcn" || this.isNative(known)) return { ...TINYXCN, origins: known.origins };
      const isToken = quantity.conversion === undefined && namesTokenAmount(origin.name);
      return isToken ? { ...TOKEN_AMOUNT, origins: known.origins } : known;
    });
  }

  private isNative({ origins }: Quantity): boolean {
    const isIn = (set: Set<BaseASTNode>): boolean => origins.some(({ node }) => set.has(node));
    return this.isApplied && isIn(this.native) && !isIn(this.token);
  }
}

import type { BaseASTNode } from "./ast";
import type { Judge } from "./judge";
import { isInWeiRange, power } from "./literals";
import { add, divide, exactly, isExact, multiply, type Quantity, UNKNOWN } from "./quantity";
import { join, quantitiesOf, type Value, valueOf } from "./value";

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

/** A plain number times 10^10 is a conversion only if it comes to an 18-decimal figure: `5 * 1e10` is 500 XCN. */
function scaleUp(judge: Judge, amount: Quantity, factor: Quantity, site: BaseASTNode): Quantity {
  // Down and up again only drops the dust.
  if (amount.conversion !== undefined && amount.factor < 1 && amount.unit !== "native")
    return { ...multiply(amount, factor), conversion: undefined };
  judge.checkConversion(amount, "up", site);
  const product = { ...multiply(amount, factor), origins: [] };
  if (!isExact(amount) || amount.wei.length > 0) return { ...product, conversion: site };
  const literal = { node: site, value: product.factor, isDenominated: false };
  return isInWeiRange(product.factor) ? { ...product, wei: [literal] } : product;
}

/** `1_000_000 * 1e9` spells a figure in gwei, where `50_000_000 * 1e8` spells one in XCN. */
function productAt(site: BaseASTNode, a: Quantity, b: Quantity): Quantity {
  const product = multiply(a, b);
  const isScale = ({ factor, oracle }: Quantity): boolean => oracle === undefined && [1e9, 1e12].includes(factor);
  const isWritten = isExact(product) && product.wei.length === 0 && !product.oracle && (isScale(a) || isScale(b));
  if (!isWritten || !isInWeiRange(product.factor)) return product;
  return { ...product, wei: [{ node: site, value: product.factor, isDenominated: false }] };
}

function scaleDown(judge: Judge, amount: Quantity, factor: Quantity, site: BaseASTNode): Quantity {
  // In `x * 1e10 / y * z / 1e10` the factor is a fixed-point precision.
  if (amount.isOpen && amount.factor > 1 && amount.wei.length === 0) return divide(amount, factor);
  judge.checkConversion(amount, "down", site);
  const isConversion = amount.conversion === undefined && (!isExact(amount) || amount.wei.length > 0);
  return { ...divide(amount, factor), conversion: isConversion ? site : undefined };
}

function combine(judge: Judge, operator: string, a: Quantity, b: Quantity, site: BaseASTNode): Quantity {
  switch (operator) {
    case "+":
      return add(a, b, 1);
    case "-":
      return add(a, b, -1);
    case "*":
      if (b.isConversionFactor) return scaleUp(judge, a, b, site);
      return a.isConversionFactor ? scaleUp(judge, b, a, site) : productAt(site, a, b);
    case "/":
      return b.isConversionFactor ? scaleDown(judge, a, b, site) : divide(a, b, site);
    case "%":
      return isExact(a) && isExact(b) ? exactly(a.factor % b.factor) : a.unit === undefined ? UNKNOWN : a;
    case "<<":
      return isExact(b) ? multiply(a, exactly(2 ** b.factor)) : UNKNOWN;
    case ">>":
      return isExact(b) ? divide(a, exactly(2 ** b.factor)) : UNKNOWN;
    case "**":
      return isExact(a) && isExact(b) ? power(site, a.factor, b.factor) : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

/** Applies a binary operator of Solidity, or `min` or `max`, and has its operands judged. */
export function operate(judge: Judge, operator: string, left: Value, right: Value, site: BaseASTNode): Value {
  const as = quantitiesOf(left);
  const bs = quantitiesOf(right);
  if (operator === "/" || operator === "%") judge.checkDivision(as, bs, site);
  if (["+", "-", "min", "max", ...COMPARISONS].includes(operator)) judge.expectSameUnit(as, bs, site);

  if (operator === "min" || operator === "max") {
    // The operands have one unit, as those of a sum do, and a mismatch has been reported here once.
    const either = (a: Quantity, b: Quantity): Quantity[] => (isExact(a) && isExact(b) ? [a, b] : [add(a, b, 1)]);
    return join(valueOf(...as.flatMap((a) => bs.flatMap((b) => either(a, b)))));
  }
  return join(valueOf(...as.flatMap((a) => bs.map((b) => combine(judge, operator, a, b, site)))));
}

import { isExact, isRpc, isTinyxcn, type Quantity, UNKNOWN } from "./quantity";

/** Steps into a struct (`.price`), a tuple (`.0`), or a mapping or array (`[2]`, or `[]` for an unknown key). */
export type Path = readonly string[];

export const ANY_KEY = "[]";

/** A fixed address names an asset, whose unit is its own, so an unknown key is not taken to match it. */
export function addressKey(name: string): string {
  return `[@${name}]`;
}

/** Whether a step leads to one of many elements of the same kind. */
export function isIndex(step = ""): boolean {
  return step.startsWith("[") && !step.startsWith("[@");
}

export interface Part {
  readonly path: Path;
  readonly quantity: Quantity;
}

/** Everything that an expression may evaluate to. A plain number's parts have an empty path. */
export type Value = readonly Part[];

/** Alternatives kept for one path. Arithmetic multiplies their number, and a counter has no end of them. */
const MAX_ALTERNATIVES = 8;

export function valueOf(...quantities: readonly Quantity[]): Value {
  return quantities.map((quantity) => ({ path: [], quantity }));
}

/** The numbers that a value may be. There is always at least one. */
export function quantitiesOf(value: Value): Quantity[] {
  const quantities = value.filter(({ path }) => path.length === 0).map(({ quantity }) => quantity);
  // A scale that is 10^10 or 1, by chain, is 10^10 here.
  const factor = quantities.find(({ isConversionFactor }) => isConversionFactor);
  if (factor && quantities.every((each) => each.isConversionFactor || each.factor === 1)) return [factor];
  // Code that holds either scale in one variable chooses between them by something that is not followed here.
  const isEitherScale = quantities.some(isTinyxcn) && quantities.some(isRpc);
  return quantities.length === 0 || isEitherScale ? [UNKNOWN] : quantities;
}

/** Whether a part is a number or an element of a mapping or array of numbers, and not a field. */
export function isNumber({ path }: Part): boolean {
  return path.every((step) => isIndex(step));
}

export function mapValue(value: Value, change: (quantity: Quantity) => Quantity): Value {
  return value.map(({ path, quantity }) => ({ path, quantity: change(quantity) }));
}

export function nest(path: Path, value: Value): Value {
  return value.map((part) => ({ ...part, path: [...path, ...part.path] }));
}

function mayBeSameStep(a: string, b: string | undefined): boolean {
  return a === b || (a === ANY_KEY && isIndex(b)) || (b === ANY_KEY && isIndex(a));
}

export function select(value: Value, path: Path): Value {
  return value
    .filter((part) => path.every((step, index) => mayBeSameStep(step, part.path[index])))
    .map((part) => ({ ...part, path: part.path.slice(path.length) }));
}

function kindOf(quantity: Quantity): string {
  const { unit, factor, isOpen, wei, conversion, isConversionFactor, lacksDenominator } = quantity;
  const marks = `${quantity.oracle} ${quantity.gasPrice !== undefined} ${quantity.perCoin} ${quantity.isAccount} ${quantity.isPerGas} ${quantity.rate !== undefined}`;
  // Two equal literals are two mistakes.
  const literals = `${wei.length} ${wei[0]?.node.range?.[0]}`;
  return `${isConversionFactor} ${lacksDenominator} ${unit} ${factor} ${isOpen} ${literals} ${conversion?.range?.[0]} ${marks}`;
}

/** Which alternatives to keep when there are too many: those that can lead to a finding. */
function interest(quantity: Quantity): number {
  if (quantity.wei.length > 0 || isTinyxcn(quantity)) return 2;
  return isExact(quantity) ? 0 : 1;
}

export function join(...values: readonly Value[]): Value {
  // A branch leaves most variables as they were.
  const distinct = [...new Set(values)].filter(({ length }) => length > 0);
  if (distinct.length <= 1) return distinct[0] ?? [];
  const parts = distinct.flat();
  const byPath = new Map<string, Map<string, Part>>();
  for (const { path, quantity } of parts) {
    const alternatives = byPath.get(path.join()) ?? new Map<string, Part>();
    const kind = kindOf(quantity);
    const same = alternatives.get(kind)?.quantity;
    const merged = same ? { ...same, origins: [...new Set([...same.origins, ...quantity.origins])] } : quantity;
    byPath.set(path.join(), alternatives.set(kind, { path, quantity: merged }));
  }
  return [...byPath.values()].flatMap((alternatives) =>
    [...alternatives.values()].sort((a, b) => interest(b.quantity) - interest(a.quantity)).slice(0, MAX_ALTERNATIVES),
  );
}

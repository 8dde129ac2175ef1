import { hasWord, namesPrice, unitOfName } from "../names";
import type { BaseASTNode, ContractDefinition, EventDefinition, VariableDeclaration } from "./ast";
import type { Evidence } from "./evidence";
import { isInWeiRange } from "./literals";
import * as messages from "./messages";
import {
  CONVERSION_FACTOR,
  isExact,
  isPrice,
  isRpc,
  isTinyxcn,
  isUnscaledNative,
  isWei,
  type Origin,
  type Quantity,
  speaksForOrigins,
} from "./quantity";
import type { Reporter } from "./reporter";

/** Their field names are fixed by the token standards. */
const STANDARD_EVENTS = ["Transfer", "Approval"];

/** Whether an amount that was divided by an oracle's price still has the 18 decimals that it has on Ethereum. */
function isOracleWei(amount: Quantity): boolean {
  if (amount.oracle !== "quotient" || amount.unit !== undefined || amount.wei.length > 0) return false;
  // Dollars with 18 decimals keep them when the feed's scale cancels, and dollars with fewer are scaled up to them.
  return isExact(amount) ? isInWeiRange(amount.factor) : amount.factor > 1e-3;
}

/** The rules. The evaluator tells it wherever amounts meet, and it has what is wrong there reported. */
export class Judge {
  constructor(
    readonly reporter: Reporter,
    private readonly evidence: Evidence,
  ) {}

  /** `amounts` must be tinyxcn at `site`: they are sent, or stored under a name that says so. */
  expectTinyxcn(amounts: readonly Quantity[], site: BaseASTNode): void {
    const { reporter } = this;
    for (const amount of amounts) {
      this.evidence.usedAsNative(amount);
      const isScaledUp = amount.unit === undefined && amount.isOpen && amount.conversion && amount.factor > 1;
      const places = [amount.passedAt, site];
      if (isWei(amount) || (amount.wei.length > 0 && !amount.isOpen)) reporter.weiConstant(amount, site);
      else if (isOracleWei(amount)) {
        const links = { id: amount.quotientAt, causeAt: amount.quotientAt };
        reporter.report("oracle-price", places, () => messages.oraclePrice(this.text(site)), links);
      } else if (isRpc(amount) || isScaledUp) {
        reporter.report("wrong-conversion", places, () => messages.rpcAsTinyxcn(this.text(site)));
      } else if (amount.gasPrice !== undefined && amount.factor > 1e-3) {
        const { node, name } = amount.gasPrice;
        // A helper such as `min` knows it by no name, and is not the place to convert it.
        const at = this.text(site).includes(name) ? [site] : places;
        reporter.report("signed-gas-price", at, () => messages.signedGasPrice(name, this.text(site)), { id: node });
      }
    }
  }

  /** `amounts` are the value of a transaction, which a Foundry script sends with 18 decimals. */
  expectBroadcastValue(amounts: readonly Quantity[], site: BaseASTNode): void {
    for (const amount of amounts) {
      const isWritten = isExact(amount) && amount.factor > 0;
      const isSmall = isWritten && amount.wei.length === 0 && amount.factor < 1e14;
      if (isWritten && amount.factor < CONVERSION_FACTOR && !this.evidence.showsTinyxcn(amount)) {
        this.reporter.report("dust-value", [amount.passedAt, site], () => messages.dustBroadcast(this.text(site)));
      } else if (isSmall || isTinyxcn(amount)) {
        this.reporter.report("tinyxcn-as-value", [amount.passedAt, site], () =>
          messages.tinyxcnBroadcast(this.text(site)),
        );
      }
    }
  }

  /** Two amounts are compared, added or subtracted, so they must have one unit. */
  expectSameUnit(left: readonly Quantity[], right: readonly Quantity[], site: BaseASTNode): void {
    const check = (native: readonly Quantity[], other: readonly Quantity[]): void => {
      if (!native.some(isTinyxcn) || native.some(({ unit }) => unit === "token")) return;
      // Either side of a comparison may be scaled for precision, so only a known scale is held against it.
      const comparable = other.filter(
        (amount) => !amount.isOpen || speaksForOrigins(amount) || isWei(amount) || isOracleWei(amount),
      );
      this.expectTinyxcn(comparable, site);
    };
    check(left, right);
    check(right, left);
  }

  /** `msg.value / PRICE` counts items, but in `msg.value * rate / 1e18` the divisor belongs to the rate. */
  checkDivision(dividends: readonly Quantity[], divisors: readonly Quantity[], site: BaseASTNode): void {
    const native = dividends.filter(({ unit }) => unit === "native");
    if (native.length === 0 || native.some(({ isOpen }) => isOpen)) return;
    for (const divisor of divisors) {
      const isPriced = divisor.wei.some(isPrice);
      const lacksScale = (amount: Quantity): boolean =>
        isUnscaledNative(amount) || (isPriced && amount.wei.length > 0 && amount.conversion === undefined);
      if (isWei(divisor) && native.some(lacksScale)) this.reporter.weiConstant(divisor, site);
      else if (native.some(isTinyxcn) && divisor.origins.some(({ name }) => namesPrice(name))) {
        this.evidence.usedAsNative(divisor);
      }
    }
  }

  /** An amount is multiplied (`up`) or divided by 10^10. */
  checkConversion(amount: Quantity, direction: "up" | "down", site: BaseASTNode): void {
    const [{ reporter }, places] = [this, [amount.passedAt, site]];
    if (amount.unit === "token" && !amount.isOpen && !this.evidence.convertsToNative(site)) {
      reporter.report("token-factor", places, (at) => messages.tokenFactor(this.text(at)));
    } else if (direction === "down" && isTinyxcn(amount) && amount.gasPrice === undefined) {
      reporter.report("wrong-conversion", places, (at) => messages.scaledDownTwice(this.text(at)));
    } else if (direction === "up" && isRpc(amount)) {
      reporter.report("wrong-conversion", places, (at) => messages.scaledUpTwice(this.text(at)));
    }
  }

  /** `amounts` are moved, minted or burnt as a token. Native value that was scaled to match it is right. */
  expectTokenAmount(amounts: readonly Quantity[], site: BaseASTNode): void {
    for (const { unit, conversion } of amounts) {
      if (unit === "native" || conversion === undefined || this.evidence.convertsToNative(conversion)) continue;
      this.reporter.report("token-factor", [conversion, site], (at) => messages.tokenFactor(this.text(at)));
    }
  }

  /** An 18-decimal amount is passed at `call` to a contract, in which it comes to `meeting`. */
  weiArgument(amount: Quantity, call: BaseASTNode, meeting: BaseASTNode): void {
    this.reporter.weiConstant({ ...amount, passedAt: amount.passedAt ?? call }, meeting);
  }

  /** A token that says 18 decimals is minted one for one at `site`. Decimals that a base gives all its heirs are not the fault. */
  wrappedCoin(token: ContractDefinition, decimals: BaseASTNode | undefined, site: BaseASTNode): void {
    const { reporter } = this;
    const minter = reporter.program.homeOf(site).contract;
    const isOwn = decimals !== undefined && [token, minter].includes(reporter.program.homeOf(decimals).contract);
    // The heirs of a wrapped coin share its mistake, unless they say their own decimals.
    const place = isOwn
      ? decimals
      : minter && reporter.symbols.lineage(token).includes(minter) && reporter.isChecked(minter)
        ? minter
        : token;
    const describe = (): string => messages.wrappedDecimals(token.name, this.text(site));
    reporter.report("wrapped-decimals", [place, site], describe, { id: place, alsoAt: site });
  }

  tokenRate(rate: number, site: BaseASTNode): void {
    this.reporter.report("token-rate", [site], () => messages.tokenRate(rate, this.text(site)));
  }

  givenRate({ node, name }: Origin, site: BaseASTNode): void {
    this.reporter.report("given-rate", [site], () => messages.givenRate(name, this.text(site)), { id: node });
  }

  newAccount(recipient: BaseASTNode, address: string | undefined, site: BaseASTNode): void {
    // How a dependency pays is not the project's to change.
    if (this.reporter.isChecked(site))
      this.reporter.report("new-account", [site], () => messages.newAccount(this.text(recipient), address));
  }

  checkEventField(event: EventDefinition, field: VariableDeclaration, site: BaseASTNode): void {
    const name = field.name ?? "";
    if (unitOfName(name) === "tinyxcn" || hasWord(name, ["usd"]) || STANDARD_EVENTS.includes(event.name)) return;
    // What a dependency emits is not the project's to rename.
    if (!this.reporter.isChecked(site)) return;
    this.reporter.report("event-unit", [field, site], () => messages.eventUnit(event.name, name));
  }

  private text(node: BaseASTNode): string {
    return this.reporter.program.textOf(node);
  }
}

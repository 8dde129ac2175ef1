import { basename } from "node:path";

import type { Problem, Rule } from "../finding";
import { hasWord, namesPrice, unitOfName } from "../names";
import type { BaseASTNode, EventDefinition, VariableDeclaration } from "./ast";
import type { Evidence } from "./evidence";
import * as messages from "./messages";
import type { Program } from "./program";
import {
  isPrice,
  isRpc,
  isTinyxcn,
  isUnscaledNative,
  isWei,
  type Quantity,
  speaksForOrigins,
  type WeiLiteral,
} from "./quantity";

/** Their field names are fixed by the token standards. */
const STANDARD_EVENTS = ["Transfer", "Approval"];

/** The rules. The evaluator tells it wherever amounts meet, and it records what is wrong there. */
export class Judge {
  readonly problems: Problem[] = [];
  /** The calls that are being followed, outermost first. */
  readonly calls: BaseASTNode[] = [];

  constructor(
    private readonly program: Program,
    private readonly evidence: Evidence,
    private readonly checkedPaths: ReadonlySet<string>,
  ) {}

  /** `amounts` must be tinyxcn at `site`: they are sent, or stored under a name that says so. */
  expectTinyxcn(amounts: readonly Quantity[], site: BaseASTNode): void {
    for (const amount of amounts) {
      this.evidence.usedAsNative(amount);
      const isScaledUp = amount.unit === undefined && amount.isOpen && amount.conversion && amount.factor > 1;
      if (isWei(amount) || (amount.wei.length > 0 && !amount.isOpen)) this.weiConstant(amount, site);
      else if (isRpc(amount) || isScaledUp) {
        this.report("wrong-conversion", [amount.passedAt, site], () => messages.rpcAsTinyxcn(this.text(site)));
      }
    }
  }

  /** Two amounts are compared, added or subtracted, so they must have one unit. */
  expectSameUnit(left: readonly Quantity[], right: readonly Quantity[], site: BaseASTNode): void {
    const check = (native: readonly Quantity[], other: readonly Quantity[]): void => {
      if (!native.some(isTinyxcn) || native.some(({ unit }) => unit === "token")) return;
      // Either side of a comparison may be scaled for precision, so only a known scale is held against it.
      const comparable = other.filter((amount) => !amount.isOpen || speaksForOrigins(amount) || isWei(amount));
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
      if (isWei(divisor) && native.some(lacksScale)) this.weiConstant(divisor, site);
      else if (native.some(isTinyxcn) && divisor.origins.some(({ name }) => namesPrice(name))) {
        this.evidence.usedAsNative(divisor);
      }
    }
  }

  /** An amount is multiplied (`up`) or divided by 10^10. */
  checkConversion(amount: Quantity, direction: "up" | "down", site: BaseASTNode): void {
    const places = [amount.passedAt, site];
    if (amount.unit === "token" && !amount.isOpen && !this.evidence.convertsToNative(site)) {
      this.report("token-factor", places, (at) => messages.tokenFactor(this.text(at)));
    } else if (direction === "down" && isTinyxcn(amount)) {
      this.report("wrong-conversion", places, (at) => messages.scaledDownTwice(this.text(at)));
    } else if (direction === "up" && isRpc(amount)) {
      this.report("wrong-conversion", places, (at) => messages.scaledUpTwice(this.text(at)));
    }
  }

  /** `amounts` are moved, minted or burnt as a token. Native value that was scaled to match it is right. */
  expectTokenAmount(amounts: readonly Quantity[], site: BaseASTNode): void {
    for (const { unit, conversion } of amounts) {
      if (unit === "native" || conversion === undefined || this.evidence.convertsToNative(conversion)) continue;
      this.report("token-factor", [conversion, site], (at) => messages.tokenFactor(this.text(at)));
    }
  }

  checkEventField(event: EventDefinition, field: VariableDeclaration, site: BaseASTNode): void {
    const name = field.name ?? "";
    if (unitOfName(name) === "tinyxcn" || hasWord(name, ["usd"]) || STANDARD_EVENTS.includes(event.name)) return;
    // What a dependency emits is not the project's to rename.
    if (!this.isChecked(site)) return;
    this.report("event-unit", [field, site], () => messages.eventUnit(event.name, name));
  }

  private weiConstant({ wei, passedAt }: Quantity, site: BaseASTNode): void {
    const literal = wei.find(isPrice) ?? wei.find(({ isDenominated }) => isDenominated) ?? wei[0];
    if (literal === undefined) return;
    const describe = (at: BaseASTNode): string =>
      messages.weiConstant(this.text(literal.node), literal.value, this.placeOf(literal, at), this.text(site));
    this.report("wei-constant", [passedAt, site], describe, literal.node);
  }

  /** Says where a literal is, unless it is on the line of the finding. */
  private placeOf({ node, name }: WeiLiteral, finding: BaseASTNode): string {
    const { path } = this.program.homeOf(node).file;
    const isSameFile = path === this.program.homeOf(finding).file.path;
    const line = node.loc?.start.line;
    if (isSameFile && line === finding.loc?.start.line) return "";
    return ` (${name ? `${name}, ` : ""}${isSameFile ? "line " : `${basename(path)}:`}${line})`;
  }

  /** Reports at the first of `places` that is being checked. Inside a dependency, that is the call which led there. */
  private report(
    rule: Rule,
    places: readonly (BaseASTNode | undefined)[],
    describe: (place: BaseASTNode) => string,
    lastResort?: BaseASTNode,
  ): void {
    const place = [...places, ...this.calls.toReversed(), lastResort].find((node) => node && this.isChecked(node));
    if (place === undefined) return;
    const { path } = this.program.homeOf(place).file;
    this.problems.push({ path, line: place.loc?.start.line ?? 1, rule, message: describe(place) });
  }

  private isChecked(node: BaseASTNode): boolean {
    return this.checkedPaths.has(this.program.homeOf(node).file.path);
  }

  private text(node: BaseASTNode): string {
    return this.program.textOf(node);
  }
}

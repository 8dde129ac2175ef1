import { basename } from "node:path";

import type { Cause, Place, Problem, Rule } from "../finding";
import type { BaseASTNode } from "./ast";
import { fixOf } from "./fixes";
import * as messages from "./messages";
import type { Program } from "./program";
import { isPrice, type Quantity, type WeiLiteral } from "./quantity";
import type { Symbols } from "./symbols";

/** An 18-decimal literal, and a place where it meets native value. */
export interface Meeting {
  readonly literal: BaseASTNode;
  readonly site: BaseASTNode;
}

/** The expressions in which each problem's literal is used. */
const usesOf = new WeakMap<Problem, BaseASTNode[]>();

/** Turns what the judge finds in one pass into problems, each at a place that is being checked. */
export class Reporter {
  readonly problems: Problem[] = [];
  /** Those in files that are not checked too. */
  readonly meetings: Meeting[] = [];
  /** The calls that are being followed, outermost first. */
  readonly calls: BaseASTNode[] = [];

  constructor(
    readonly program: Program,
    readonly symbols: Symbols,
    private readonly checkedPaths: ReadonlySet<string>,
  ) {}

  /**
   * Reports at the first of `places` that is being checked. Inside a dependency, that is the call which led there.
   * @param links Problems with one `id` are one mistake. `causeAt` is where that is made, and `alsoAt` where it does its harm.
   */
  report(
    rule: Rule,
    places: readonly (BaseASTNode | undefined)[],
    describe: (place: BaseASTNode) => string,
    { id, causeAt, alsoAt }: { id?: object; causeAt?: BaseASTNode; alsoAt?: BaseASTNode } = {},
  ): void {
    const node = this.firstChecked(places);
    if (node === undefined) return;
    const [place, message] = [this.placeOf(node), describe(node)];
    const cause = id && (causeAt ? { id, ...this.placeOf(causeAt), message } : { id, ...place });
    this.problems.push({ ...place, rule, message, cause, alsoAt: alsoAt && [this.placeOf(alsoAt)] });
  }

  weiConstant({ wei, passedAt }: Quantity, site: BaseASTNode): void {
    const { program } = this;
    const literal = wei.find(isPrice) ?? wei.find(({ isDenominated }) => isDenominated) ?? wei[0];
    if (literal === undefined) return;
    this.meetings.push({ literal: literal.node, site });
    const node = this.firstChecked([passedAt, site]) ?? this.firstChecked([literal.node]);
    if (node === undefined) return;

    const describe = (where: string): string =>
      messages.weiConstant(program.textOf(literal.node), literal.value, where, program.textOf(site));
    const isFixable = wei.length === 1 && this.isChecked(literal.node);
    const cause: Cause = {
      id: literal.node,
      ...this.placeOf(literal.node),
      message: describe(literal.name ? ` (${literal.name})` : ""),
      fixFor: (problems) =>
        isFixable
          ? fixOf(
              program,
              literal,
              problems.flatMap((each) => usesOf.get(each) ?? []),
            )
          : undefined,
    };
    const alsoAt = [this.placeOf(site)];
    const problem: Problem = {
      ...this.placeOf(node),
      rule: "wei-constant",
      message: describe(this.whereIs(literal, node)),
      cause,
      alsoAt,
    };
    // A helper or another contract may do more with its argument than was seen here.
    usesOf.set(problem, passedAt?.type === "FunctionCall" ? [] : [site]);
    this.problems.push(problem);
  }

  isChecked(node: BaseASTNode): boolean {
    return this.checkedPaths.has(this.program.homeOf(node).file.path);
  }

  private firstChecked(places: readonly (BaseASTNode | undefined)[]): BaseASTNode | undefined {
    return [...places, ...this.calls.toReversed()].find((node) => node && this.isChecked(node));
  }

  private placeOf(node: BaseASTNode): Place {
    return { path: this.program.homeOf(node).file.path, line: node.loc?.start.line ?? 1 };
  }

  /** Says where a literal is, unless it is on the line of the finding. */
  private whereIs({ node, name }: WeiLiteral, finding: BaseASTNode): string {
    const [{ path, line }, at] = [this.placeOf(node), this.placeOf(finding)];
    if (path === at.path && line === at.line) return "";
    return ` (${name ? `${name}, ` : ""}${path === at.path ? "line " : `${basename(path)}:`}${line})`;
  }
}

import type { Binding, NodePath } from "@babel/traverse";

import { XCN_EVM_DECIMALS } from "../../amounts/units";
import type { Cause, Edit, Place, Problem, Rule } from "../finding";
import type { Bindings } from "./bindings";
import type { Script, Scripts } from "./scripts";
import { bare, calledName, child, children, isCall, isMember, stringOf } from "./syntax";

interface Report {
  readonly rule: Rule;
  readonly at: NodePath;
  readonly message: string;
  readonly alsoAt?: readonly Place[];
  /** The amount has 18 decimals where tinyxcn is wanted, so writing it with 8 mends it. */
  readonly wantsTinyxcn?: boolean;
  /** The amount is passed to a contract. */
  readonly isArgument?: boolean;
}

/** Collects one script's reports, and finds the one place that mends several. */
export class Reporter {
  private readonly reports: Report[] = [];

  constructor(
    private readonly script: Script,
    private readonly scripts: Scripts,
    private readonly bindings: Bindings,
  ) {}

  code(path: NodePath): string {
    return this.scripts.containing(path).text.slice(path.node.start ?? 0, path.node.end ?? 0);
  }

  report(report: Report): void {
    this.reports.push(report);
  }

  problems(): Problem[] {
    return this.reports.map((report) => {
      const { rule, at, message, alsoAt, wantsTinyxcn } = report;
      const source = this.sourceOf(report);
      const cause = source ? { id: source.node, ...this.placeOf(source), message } : this.passingOf(report);
      const fix = wantsTinyxcn ? this.inTinyxcn(source ?? at) : undefined;
      return { ...this.placeOf(at), rule, message, alsoAt, cause, fix };
    });
  }

  /**
   * The expression to change, if that is not the reported one: the initial value of a variable that is wrong wherever it
   * is used. Dust is wrong as a value however else it is used.
   */
  private sourceOf({ rule, at }: Report): NodePath | undefined {
    if (rule === "dust-value") return this.bindings.rootsOf(at).find((_root, _index, all) => all.length === 1);
    const binding = this.bindingOf(at);
    if (!binding?.constant || !binding.path.isVariableDeclarator() || binding.path.node.id.type !== "Identifier")
      return undefined;
    const reported = new Set(this.reports.filter((each) => each.rule === rule).map((each) => bare(each.at).node));
    const isWrongEverywhere = binding.referencePaths.every(({ node }) => reported.has(node));
    return isWrongEverywhere && binding.path.node.init ? child(binding.path, "init") : undefined;
  }

  /** A test that passes a variable and expects to read it back has made one mistake, where it passes it. */
  private passingOf(report: Report): Cause | undefined {
    const binding = this.bindingOf(report.at);
    const isPassing = ({ isArgument, at }: Report): boolean => isArgument === true && this.bindingOf(at) === binding;
    const earlier = this.reports.slice(0, this.reports.indexOf(report) + 1);
    const passing = binding && report.wantsTinyxcn ? earlier.findLast(isPassing) : undefined;
    return passing && { id: passing, ...this.placeOf(passing.at) };
  }

  private bindingOf(path: NodePath): Binding | undefined {
    const name = bare(path);
    return name.isIdentifier() ? name.scope.getBinding(name.node.name) : undefined;
  }

  private placeOf(path: NodePath): Place {
    return { path: this.scripts.containing(path).path, line: path.node.loc?.start.line ?? 1 };
  }

  /** `parseEther("0.5")` as `parseUnits("0.5", 8)`, where that function is surely at hand. */
  private inTinyxcn(written: NodePath): Edit | undefined {
    const call = bare(written);
    const [amount, ...others] = isCall(call) && calledName(call) === "parseEther" ? children(call, "arguments") : [];
    const isWhole = /^\d+(\.\d{0,8})?$/.test(stringOf(amount) ?? "") && others.length === 0;
    // An amount that lies in an array, an object or another file may have other readers.
    const isOnlyHere = this.scripts.containing(call) === this.script && this.isUsedOnce(call);
    if (amount === undefined || !isWhole || !isOnlyHere || call.node.loc?.start.line !== call.node.loc?.end.line)
      return undefined;
    const callee = child(call, "callee");
    const owner = isMember(callee) ? this.code(child(callee, "object")) : undefined;
    const isAtHand = owner === undefined ? call.scope.hasBinding("parseUnits") : /\b(ethers|utils|viem)$/.test(owner);
    if (!isAtHand) return undefined;
    const text = `${owner === undefined ? "" : `${owner}.`}parseUnits(${this.code(amount)}, ${XCN_EVM_DECIMALS})`;
    return {
      path: this.script.path,
      source: this.script.text,
      start: call.node.start ?? 0,
      end: call.node.end ?? 0,
      text,
    };
  }

  /** Whether an expression goes straight into a call or a variable, and not into something that is kept and shared. */
  private isUsedOnce(path: NodePath): boolean {
    const holder = path.findParent(
      (each) => !each.isArrayExpression() && !each.isObjectExpression() && !each.isObjectProperty(),
    );
    return (
      holder !== null &&
      (isCall(holder) ||
        holder.isBinaryExpression() ||
        (holder.isVariableDeclarator() &&
          holder === path.parentPath &&
          !holder.parentPath.parentPath?.isExportDeclaration()))
    );
  }
}

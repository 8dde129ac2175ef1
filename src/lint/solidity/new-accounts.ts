import type * as ast from "./ast";
import type { Frame } from "./frame";
import { isExact } from "./quantity";
import { definitionOf, unwrap } from "./types";
import { quantitiesOf, type Value } from "./value";

/** An address without `payable(...)`, `address(...)` or `uint160(...)` around it. */
function uncast(written: ast.Expression): ast.Expression {
  const inner = unwrap(written);
  const [only] = inner.type === "FunctionCall" && inner.arguments.length === 1 ? inner.arguments : [];
  const callee = inner.type === "FunctionCall" ? inner.expression : undefined;
  const isCast = callee && "name" in callee && /^(payable|address|uint160)$/.test(callee.name ?? "");
  return only && isCast ? uncast(only) : inner;
}

/** Whether the function lets only this address call it, by a comparison or by a modifier such as `onlyOwner`. */
function isTheCaller({ pass }: Frame, address: ast.Expression): boolean {
  const squeezed = (node: ast.BaseASTNode): string =>
    pass.program.textOf(node).replace(/\s/g, "").replaceAll("_msgSender()", "msg.sender");
  const name = squeezed(address);
  const modifier = `only${name.replace(/[_()]/g, "")}`.toLowerCase();
  return [...pass.following].some((definition) => {
    const { modifiers = [] } = definition as Partial<ast.FunctionDefinition>;
    const text = squeezed(definition);
    const isCompared = ["==", "!="].some(
      (sign) => text.includes(`msg.sender${sign}${name}`) || text.includes(`${name}${sign}msg.sender`),
    );
    return isCompared || modifiers.some((each) => each.name.toLowerCase() === modifier);
  });
}

/** The address that a literal or a constant gives. Only a small one is exact, and only a small one is special. */
function fixedAddressOf(value: Value): string | undefined {
  const [only, ...others] = quantitiesOf(value);
  return only && others.length === 0 && isExact(only) && Number.isSafeInteger(only.factor)
    ? `${only.factor}`
    : undefined;
}

/** `transfer` and `send` pass on 2,300 gas, and on Goliath a payment to a new address must pay for its account. */
export function checkRecipient(frame: Frame, recipient: ast.Expression, value: Value, site: ast.BaseASTNode): void {
  const [entry] = frame.pass.following;
  // A helper is judged by what its callers pass.
  if (["internal", "private"].includes((entry as ast.FunctionDefinition | undefined)?.visibility ?? "")) return;
  const address = uncast(recipient);
  const exists =
    quantitiesOf(value).every(({ isAccount }) => isAccount) ||
    definitionOf(frame, address)?.type === "ContractDefinition" ||
    isTheCaller(frame, address);
  if (!exists) frame.pass.judge.newAccount(address, fixedAddressOf(value), site);
}

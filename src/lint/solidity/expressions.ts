import { XCN_EVM_DECIMALS, XCN_RPC_DECIMALS } from "../../amounts/units";
import { operate } from "./arithmetic";
import type { BinaryOperation, Expression, Identifier, MemberAccess, TupleExpression } from "./ast";
import { checkCredit } from "./bought-tokens";
import { evaluateCall } from "./calls";
import { outcomeOnGoliath } from "./chain";
import { asGivenByCaller } from "./evidence";
import { isInScript } from "./foundry";
import type { Frame } from "./frame";
import { checkSent } from "./known-calls";
import { numberLiteral } from "./literals";
import { exactly, FACTOR, GAS_PRICE, type Quantity, RPC_AMOUNT, TINYXCN, UNKNOWN } from "./quantity";
import { declarationsOf, mayBeAddress, unwrap } from "./types";
import { ANY_KEY, join, nest, quantitiesOf, select, type Value, valueOf } from "./value";
import { assign, keyOf, load, originOf, placeOf, stateValue } from "./variables";

const ACCOUNT: Quantity = { ...UNKNOWN, isAccount: true };

/** Members that mean the same everywhere. `Xcn`'s are listed so that they hold before its import can be found. */
const WELL_KNOWN = new Map<string, Quantity>([
  ["msg.value", TINYXCN],
  ["tx.gasprice", GAS_PRICE],
  ["block.basefee", GAS_PRICE],
  ["msg.sender", ACCOUNT],
  ["tx.origin", ACCOUNT],
  ["Xcn.DECIMALS", exactly(XCN_EVM_DECIMALS)],
  ["Xcn.RPC_DECIMALS", exactly(XCN_RPC_DECIMALS)],
  ["Xcn.ONE_XCN", exactly(10 ** XCN_EVM_DECIMALS)],
  ["Xcn.RPC_PER_TINYXCN", FACTOR],
]);

function evaluateName(frame: Frame, name: Identifier | MemberAccess): Value {
  const [declaration] = declarationsOf(frame, name);
  if (
    declaration?.type === "FileLevelConstant" ||
    (declaration?.type === "VariableDeclaration" && declaration.isStateVar)
  ) {
    return stateValue(frame, frame.self, declaration);
  }
  if (name.type === "MemberAccess") return select(evaluate(frame, name.expression), [`.${name.memberName}`]);
  const place = placeOf(frame, name);
  return place ? load(frame, place) : [];
}

function evaluateMember(frame: Frame, access: MemberAccess): Value {
  const { expression: owner, memberName } = access;
  const wellKnown = owner.type === "Identifier" ? WELL_KNOWN.get(`${owner.name}.${memberName}`) : undefined;
  const known = wellKnown ?? (memberName === "balance" && mayBeAddress(frame, owner) ? TINYXCN : undefined);
  const { program, symbols, evidence } = frame.pass;
  if (known) return valueOf(known.unit === "native" && isInScript(program, symbols, access) ? RPC_AMOUNT : known);
  const origin = originOf(frame, access);
  return evidence.read(asGivenByCaller(evaluateName(frame, access), origin), origin);
}

function evaluateTuple(frame: Frame, { components, isArray }: TupleExpression): Value {
  return components.flatMap((component, index) =>
    component ? nest([isArray ? ANY_KEY : `.${index}`], evaluate(frame, component as Expression)) : [],
  );
}

function evaluateBinary(frame: Frame, operation: BinaryOperation): Value {
  const { operator, left, right } = operation;
  const isCompound = /^([-+*/%&|^]|<<|>>)=$/.test(operator);
  const before = operator === "=" ? [] : evaluate(frame, left);
  const operand = evaluate(frame, right);
  const value =
    operator === "="
      ? operand
      : operate(frame.pass.judge, isCompound ? operator.slice(0, -1) : operator, before, operand, operation);
  if (operator === "+=" || operator === "=") checkCredit(frame, operation);
  if (operator === "=" || isCompound) assign(frame, left, value, operation);
  return value;
}

/** Works out what an expression may be, and has every meeting of amounts inside it judged. */
export function evaluate(frame: Frame, written: Expression): Value {
  const { evidence } = frame.pass;
  const expression = unwrap(written);
  switch (expression.type) {
    case "NumberLiteral":
      return valueOf(numberLiteral(expression, expression.number, expression.subdenomination));
    case "Identifier":
      return evidence.read(evaluateName(frame, expression), originOf(frame, expression));
    case "MemberAccess":
      return evaluateMember(frame, expression);
    case "IndexAccess": {
      const element = select(evaluate(frame, expression.base), [keyOf(frame, expression.index)]);
      return evidence.read(element, originOf(frame, expression));
    }
    case "TupleExpression":
      return evaluateTuple(frame, expression);
    case "BinaryOperation":
      return evaluateBinary(frame, expression);
    case "UnaryOperation": {
      const operand = evaluate(frame, expression.subExpression);
      if (["++", "--"].includes(expression.operator)) assign(frame, expression.subExpression, [], expression);
      if (expression.operator === "delete") assign(frame, expression.subExpression, valueOf(exactly(0)), expression);
      return expression.operator === "-" ? operand : valueOf(UNKNOWN);
    }
    case "Conditional": {
      const { condition, trueExpression, falseExpression } = expression;
      evaluate(frame, condition);
      const outcome = outcomeOnGoliath(frame, condition);
      if (outcome !== undefined) return evaluate(frame, outcome ? trueExpression : falseExpression);
      return join(evaluate(frame, trueExpression), evaluate(frame, falseExpression));
    }
    case "NameValueExpression":
      expression.arguments.arguments.forEach((option, index) => {
        // The options can run over several lines, and the amount's is the one to report.
        const amounts = quantitiesOf(evaluate(frame, option)).map((amount) => ({
          ...amount,
          passedAt: amount.passedAt ?? option,
        }));
        if (expression.arguments.names[index] === "value") checkSent(frame, amounts, expression);
      });
      return evaluate(frame, expression.expression);
    case "FunctionCall":
      return evaluateCall(frame, expression);
    default:
      return valueOf(UNKNOWN);
  }
}

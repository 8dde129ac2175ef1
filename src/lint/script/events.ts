import type { NodePath } from "@babel/traverse";

import type { ContractUnits } from "../solidity/contract-units";
import type { Bindings } from "./bindings";
import type { ContractCalls } from "./contract-calls";
import { bare, child, isCall, isMember, nameOf } from "./syntax";

/** How many variables are followed back in search of the event's name. */
const MAX_STEPS = 3;

function namesEvent(contracts: ContractUnits, word: string): boolean {
  return /^[A-Z]/.test(word) && contracts.isEvent(word);
}

/** The event that an expression mentions, as `find(e => e.event === "Paid")` and `getEvents.Paid()` do. */
function eventIn(bindings: Bindings, contracts: ContractUnits, written: NodePath, steps = 0): string | undefined {
  const words: string[] = [];
  const note = (path: NodePath): void =>
    void words.push(path.isStringLiteral() ? path.node.value : isMember(path) ? nameOf(path) : "");
  note(written);
  written.traverse({ enter: note });
  const named = words.find((word) => namesEvent(contracts, word));
  if (named !== undefined || steps === MAX_STEPS) return named;

  let base = bare(written);
  while (isMember(base) || isCall(base)) base = bare(child(base, isCall(base) ? "callee" : "object"));
  const [source] = bindings.sourcesOf(base);
  return source && eventIn(bindings, contracts, source, steps + 1);
}

/** The event that a test has last named in the same function, as in `assert.equal(log.event, "Paid")`. */
function eventNamedBefore(contracts: ContractUnits, access: NodePath): string | undefined {
  let named: string | undefined;
  access.getFunctionParent()?.traverse({
    StringLiteral({ node }) {
      if ((node.end ?? 0) <= (access.node.start ?? 0) && namesEvent(contracts, node.value)) named = node.value;
    },
  });
  return named;
}

/** The contract whose transaction a receipt or a log comes from. */
function emitterOf(bindings: Bindings, calls: ContractCalls, written: NodePath, steps = 0): string | undefined {
  let base = bare(written);
  for (; isMember(base) || isCall(base); base = bare(child(base, isCall(base) ? "callee" : "object"))) {
    const contract = isCall(base) ? calls.of(base)[0]?.contract : undefined;
    if (contract !== undefined) return contract;
  }
  const [source] = steps < MAX_STEPS ? bindings.sourcesOf(base) : [];
  return source && emitterOf(bindings, calls, source, steps + 1);
}

/** Whether `log.args.amount`, or web3's `log.returnValues.amount`, is a field that the contracts log in tinyxcn. */
export function isLoggedTinyxcn(
  bindings: Bindings,
  contracts: ContractUnits,
  calls: ContractCalls,
  access: NodePath,
): boolean {
  const fields = isMember(access) ? bare(child(access, "object")) : undefined;
  if (fields === undefined || !/^(args|returnValues)$/.test(nameOf(fields)) || nameOf(access) === "") return false;
  const event = eventIn(bindings, contracts, fields);
  // A bare `args` may as well be a command line's.
  if (event === undefined && !isMember(fields)) return false;
  const emitter = emitterOf(bindings, calls, fields);
  const logs = (name?: string): boolean => contracts.logsTinyxcn(name, nameOf(access), emitter);
  return logs(event) || (event === undefined && logs(eventNamedBefore(contracts, access)));
}

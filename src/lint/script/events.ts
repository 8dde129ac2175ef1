import type { NodePath } from "@babel/traverse";

import type { ContractUnits } from "../solidity/contract-units";
import type { Bindings } from "./bindings";
import type { ContractCalls } from "./contract-calls";
import { bare, calledName, child, isCall, isMember, linksOf, nameOf } from "./syntax";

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

  const [source] = bindings.sourcesOf(linksOf(written).at(-1) ?? written);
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
  const links = linksOf(written);
  const contract = links.filter(isCall).flatMap((call) => calls.of(call)[0]?.contract ?? [])[0];
  if (contract !== undefined) return contract;
  const [source] = steps < MAX_STEPS ? bindings.sourcesOf(links.at(-1) ?? written) : [];
  return source && emitterOf(bindings, calls, source, steps + 1);
}

/** Whether an object is a log's fields: `log.args`, web3's `log.returnValues`, or what ethers has decoded. */
function holdsFields(bindings: Bindings, object: NodePath): boolean {
  const isDecoded = (root: NodePath): boolean => isCall(root) && calledName(root) === "decodeEventLog";
  return /^(args|returnValues)$/.test(nameOf(object)) || bindings.rootsOf(object).some(isDecoded);
}

/** Whether something like `log.args.amount` is a field that the contracts log in tinyxcn. */
export function isLoggedTinyxcn(
  bindings: Bindings,
  contracts: ContractUnits,
  calls: ContractCalls,
  access: NodePath,
): boolean {
  const fields = isMember(access) ? bare(child(access, "object")) : undefined;
  if (fields === undefined || nameOf(access) === "" || !holdsFields(bindings, fields)) return false;
  const event = eventIn(bindings, contracts, fields);
  // A bare `args` may as well be a command line's.
  if (event === undefined && !isMember(fields)) return false;
  const emitter = emitterOf(bindings, calls, fields);
  const logs = (name?: string): boolean => contracts.logsTinyxcn(name, nameOf(access), emitter);
  return logs(event) || (event === undefined && logs(eventNamedBefore(contracts, access)));
}

import type { Operation } from "../model";
import type { Candidate } from "../store/intents";
import type { Intent } from "../store/schema";
import type { Records } from "../store/store";

/** Whether an intent may pay a transfer. A bind is unsigned, so it never stands in for any of this. */
export function fits(intent: Pick<Intent, "sender" | "valueRpc" | "deadline">, operation: Operation): boolean {
  return (
    operation.needsIntent &&
    operation.origin === "goliath" &&
    operation.sender === intent.sender &&
    operation.gross === intent.valueRpc &&
    operation.blockTime <= intent.deadline
  );
}

/** One of the intents, if they all name one recipient. Another transaction may yet come for a bound one. */
function unanimous(intents: readonly Candidate[]): Candidate | undefined {
  if (new Set(intents.map(({ recipient }) => recipient)).size !== 1) return undefined;
  return intents.find(({ boundTxHash }) => boundTxHash === null) ?? intents[0];
}

/** Gives each plain transfer of XCN the recipient that its sender signed for, wherever that is beyond doubt. */
export async function matchIntents({ queries, intents, operations }: Records): Promise<void> {
  const waiting = await queries.unaddressed();
  const unused = new Set(await intents.candidates(waiting.map(({ sender }) => sender)));
  const candidatesFor = (operation: Operation): Candidate[] => [...unused].filter((intent) => fits(intent, operation));
  const recipients = new Map<string, string>();

  // After a reindex, an intent still knows the transfer that it pays.
  const spent = new Map((await intents.paying(waiting.map(({ key }) => key))).map((each) => [each.operationKey, each]));
  for (const operation of waiting) {
    const intent = spent.get(operation.key);
    if (intent && fits(intent, operation)) recipients.set(operation.key, intent.recipient);
  }
  // Every bound intent goes to its own transaction before any transfer takes what is left.
  for (const isBoundOnly of [true, false]) {
    for (const operation of waiting.filter(({ key }) => !recipients.has(key))) {
      const candidates = candidatesFor(operation).filter(
        (each) => !isBoundOnly || each.boundTxHash === operation.txHash,
      );
      const intent = unanimous(candidates);
      if (intent === undefined || !(await intents.use(intent.id, operation.key))) continue;
      unused.delete(intent);
      recipients.set(operation.key, intent.recipient);
    }
  }

  await operations.update(
    waiting.map(({ key }) => key),
    (operation) => {
      const recipient = recipients.get(operation.key);
      if (recipient !== undefined) return { recipient, obstacle: null, failures: 0, retryAtMs: 0 };
      return { obstacle: candidatesFor(operation).length > 0 ? "AmbiguousIntent" : null };
    },
  );
}

// Wallets write one thing in many ways, and some never answer a question that they do not know.
import { fieldOf } from "../errors";
import type { Rpc } from "../rpc";
import { abortable, withDeadline } from "../waiting";

/** A wallet on a phone is asked through a relay. */
const PATIENCE_MS = 5_000;

/** The answer to a question that the wallet need not know, or undefined. */
export async function askIfKnown<Answer>(
  rpc: Rpc,
  method: string,
  params: unknown[],
  timeoutMs = PATIENCE_MS,
): Promise<Answer | undefined> {
  const asking = withDeadline({ timeoutMs }, (signal) => abortable(rpc<Answer>(method, params), signal));
  return (await asking.catch(() => undefined)) ?? undefined;
}

/** Some older wallets resolve to the whole JSON-RPC response, even when it holds an error. */
export function resultIn(answer: unknown): unknown {
  if (fieldOf(answer, "jsonrpc") === undefined) return answer;
  if (fieldOf(answer, "error")) throw fieldOf(answer, "error");
  return fieldOf(answer, "result");
}

/** The last part of a CAIP id, such as `eip155:1` or `eip155:1:0x...`, which WalletConnect lets through. */
function withoutNamespace(text: string): string {
  return text.slice(text.lastIndexOf(":") + 1).trim();
}

/** A number, a bigint, or hex or decimal text. Undefined for anything else. */
export function numberIn(answer: unknown): number | undefined {
  if (!["string", "number", "bigint"].includes(typeof answer)) return undefined;
  const text = withoutNamespace(String(answer));
  return /^(0x[\da-f]+|\d+)$/i.test(text) ? Number(text) : undefined;
}

/** The addresses in an answer to `eth_accounts`, in lower case, since not every wallet's checksum is EIP-55's. */
export function accountsIn(answer: unknown): string[] {
  return [answer]
    .flat()
    .filter((account) => typeof account === "string")
    .map((account) => withoutNamespace(account).toLowerCase());
}

/** What a wallet calls the thing that it has sent: text, or an object that holds it. */
export function idIn(answer: unknown): string | undefined {
  const fields = ["hash", "transactionHash", "txHash", "safeTxHash", "id", "result"].map((key) => fieldOf(answer, key));
  return [answer, ...fields].find((id): id is string => typeof id === "string" && id !== "");
}

/** Whether an id has the form of a transaction's hash. So has that of a Safe's proposal, and of a user operation. */
export function isHash(id: unknown): id is `0x${string}` {
  return typeof id === "string" && /^0x[\da-f]{64}$/i.test(id);
}

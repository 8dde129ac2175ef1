import { toQuantity, ZeroAddress } from "ethers";

import type { Hex } from "../../amounts";
import { messageOf } from "../../amounts/errors";
import { readAccountKind, readBalance } from "../accounts";
import { CHAINS } from "../chains";
import { type BridgeConfig, connect, type Connection } from "../connection";
import { APPROVAL_GAS } from "../gas-budgets";
import { isExecutionFailure } from "../node-faults";
import { parsePrefixedAddress } from "../prefixed-address";
import { readQuantity } from "../rpc";
import { withDeadline } from "../waiting";
import { type Arrival, foreseeDelays } from "./delays";
import type { Lane } from "./order";
import type { TransferRoute, TransferWarning } from "./validation-types";

/** Warnings are advice, so a node that is slow or down must not hold up a transfer that its source would take. */
const PATIENCE_MS = 10_000;

export interface Outlook extends Lane {
  route: TransferRoute;
  outputAmount: bigint;
  /** A quote may have none yet. */
  recipient?: Hex;
  /** The recipient is known to be a smart account on the source chain, though it has no code there yet. */
  isRecipientSmart?: boolean;
}

export async function findWarnings(
  config: BridgeConfig,
  outlook: Outlook,
  outer?: AbortSignal,
): Promise<TransferWarning[]> {
  const { route, recipient, outputAmount: amount } = outlook;
  const token = parsePrefixedAddress(route.token).address;
  const arrival = { token: parsePrefixedAddress(route.bridgedToken).address, decimals: route.destDecimals, amount };
  const results = await withDeadline({ timeoutMs: PATIENCE_MS, signal: outer }, (signal) => {
    const connection = connect(config, signal);
    return Promise.allSettled([
      recipient ? checkRecipient(connection, outlook, recipient, arrival) : [],
      // The public bridge's contracts show neither a pause nor a limit.
      connection.isPublic ? [] : foreseeDelays(connection, outlook, token, arrival),
    ]);
  });
  outer?.throwIfAborted();
  const warnings = results.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
  const failed = results.find((result) => result.status === "rejected");
  if (!failed) return warnings;
  const message = `The recipient and the payout on ${outlook.dest.name} were not checked: ${messageOf(failed.reason)}`;
  return [...warnings, { code: "NOT_CHECKED", message }];
}

async function checkRecipient(
  connection: Connection,
  { source, dest, isRecipientSmart }: Outlook,
  recipient: Hex,
  { token, amount }: Arrival,
): Promise<TransferWarning[]> {
  const rpc = connection.rpc(dest);
  const { coin } = CHAINS[dest.name];
  const [here, there] = await Promise.all(
    [source, dest].map((chain) => readAccountKind(connection.rpc(chain), recipient)),
  );
  const warnings: TransferWarning[] = [];

  if (there === "key" && (here === "contract" || (here === "key" && isRecipientSmart))) {
    const message = `${recipient} is a contract on ${source.name}, and has no code on ${dest.name}. Unless it can be deployed there at the same address, what it is paid is lost`;
    warnings.push({ code: "RECIPIENT_NOT_DEPLOYED", message });
  }
  if (token === ZeroAddress) {
    const payment = { from: dest.bridge, to: recipient, value: toQuantity(amount) };
    if (there !== "key" && (await rpc("eth_call", [payment, "latest"]).then(() => false, isExecutionFailure))) {
      const message = `${recipient} refuses ${coin} on ${dest.name}, so the payout would be held, and in the end returned`;
      warnings.push({ code: "RECIPIENT_REFUSES_COIN", message });
    }
  } else if (there !== "contract") {
    const [coinRpc, priceRpc] = await Promise.all([
      readBalance(rpc, ZeroAddress as Hex, recipient),
      readQuantity(rpc, "eth_gasPrice"),
    ]);
    // Sending a token on costs about what an approval does.
    if (coinRpc < APPROVAL_GAS * priceRpc) {
      const message = `${recipient} has too little ${coin} on ${dest.name} to pay the gas for moving what arrives`;
      warnings.push({ code: "RECIPIENT_HAS_NO_GAS", message });
    }
  }
  return warnings;
}

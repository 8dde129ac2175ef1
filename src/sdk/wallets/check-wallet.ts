// A wallet's user can change its account and its chain at any moment, and some wallets then send all the same,
// whatever `from` and `chainId` the request names.
import { toQuantity } from "ethers";

import { toAddEthereumChainParameter, toViemChain } from "../chain-definitions";
import { TransferError } from "../errors";
import type { NetworkChain } from "../network";
import { backoffMs, sleep } from "../waiting";
import { askIfKnown, numberIn } from "./answers";
import { connectAccounts, listAccounts } from "./provider-wallet";
import { hasCode, isRejection, lacksMethod, wordsOf } from "./refusals";
import type { Wallet } from "./wallet-interface";

/** About three seconds, for a wallet that agrees to switch before it has done so. */
const SWITCH_RETRIES = 5;

const UNKNOWN_CHAIN = 4902;

/** With `mayConnect`, a wallet that is locked is asked to connect. */
export async function checkAccount({ address, hasUser, rpc }: Wallet, mayConnect = false): Promise<void> {
  if (!hasUser) return;
  const accounts = await (mayConnect ? connectAccounts(rpc) : listAccounts(rpc));
  if (!accounts || accounts.includes(address.toLowerCase())) return;
  const message = `The wallet does not offer ${address} now. Select that account in the wallet, and try again`;
  throw new TransferError(message, "WRONG_ACCOUNT", { sender: address });
}

export async function checkChain(wallet: Wallet, chain: NetworkChain): Promise<void> {
  const chainId = await readChainId(wallet);
  if (chainId !== chain.chainId) throw wrongChain(chainId, chain);
}

/** Asks a wallet that is on another chain to switch, and first to add the chain if it does not know it. */
export async function offerSwitch(wallet: Wallet, chain: NetworkChain, signal: AbortSignal): Promise<void> {
  const before = await readChainId(wallet);
  if (before === chain.chainId || !wallet.hasUser) return;
  const askToSwitch = (): Promise<unknown> =>
    wallet.rpc("wallet_switchEthereumChain", [{ chainId: toQuantity(chain.chainId) }]);
  try {
    await askToSwitch().catch(async (error: unknown) => {
      if (isRejection(error) || !isUnknownChain(error)) throw error;
      await wallet.rpc("wallet_addEthereumChain", [toAddEthereumChainParameter(toViemChain(chain))]);
      // Adding a chain need not select it.
      if ((await readChainId(wallet)) !== chain.chainId) await askToSwitch();
    });
  } catch (cause) {
    throw wrongChain(before, chain, cause);
  }
  for (let attempt = 0; attempt < SWITCH_RETRIES && (await readChainId(wallet)) !== chain.chainId; attempt++) {
    await sleep(backoffMs(attempt), signal);
  }
}

function isUnknownChain(error: unknown): boolean {
  const wording = /(?:unrecognized|unknown|unsupported) chain|not (?:been )?added|wallet_addEthereumChain/i;
  return hasCode(error, [UNKNOWN_CHAIN]) || wordsOf(error).some((words) => wording.test(words));
}

async function readChainId({ rpc }: Wallet): Promise<number> {
  const answer = await rpc<unknown>("eth_chainId", []).catch((error: unknown) => {
    if (!lacksMethod(error)) throw error;
    return askIfKnown(rpc, "net_version", []);
  });
  const chainId = numberIn(answer);
  if (chainId !== undefined) return chainId;
  const message = "The wallet does not say which chain it is on. To send with it all the same, use createEvmBuilder";
  throw new TransferError(message, "WALLET_FAILED");
}

function wrongChain(actual: number, { name, chainId }: NetworkChain, cause?: unknown): TransferError {
  const message = `The wallet is on chain ${actual}. Switch it to ${name}, chain ${chainId}`;
  return new TransferError(message, "WRONG_CHAIN", { chainId }, { cause });
}

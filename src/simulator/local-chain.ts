import { ValidationError } from "../amounts/errors";
import { type Engine, type EvmProvider, hardhatMajor } from "./engine";
import { GoliathProvider } from "./goliath-provider";
import { PlainProvider } from "./plain-provider";
import { parseRealistic, type RealisticOption } from "./realism";
import { ledgerTinyxcn } from "./scale";
import { RpcServer } from "./server";
import { BLOCK_GAS_LIMIT, DEFAULT_SETTINGS, HARDFORK } from "./settings";

export interface LocalChainOptions {
  chainId: number;
  /** true: Goliath's units and relay rules; false: a plain EVM chain. Both run Cancun. */
  goliath: boolean;
  /** Funded, unlocked accounts; Hardhat's usual twenty if absent. Balances as seen over RPC. */
  accounts?: { privateKey: string; balanceRpc: bigint }[];
  /** On Goliath, holds unsigned sends and in-process log queries to the relay's rules too. */
  strict?: boolean;
  /** On Goliath, false turns off the rules inside the EVM, such as the cost of paying a new address. */
  evmRules?: boolean;
  /** On Goliath, adds timed blocks, a mirror that lags and rate limits. `goliath_setRealistic` switches it later. */
  realistic?: RealisticOption;
}

export interface LocalChain {
  /** EIP-1193, usable with ethers' `BrowserProvider` and viem's `custom` transport. */
  provider: { request(args: { method: string; params?: unknown[] }): Promise<unknown> };
  /**
   * Serves HTTP and WebSocket, with CORS, on 127.0.0.1. Port 0 picks a free one. A taken port rejects with an error
   * whose code is `EADDRINUSE`.
   */
  listen(port: number): Promise<{ url: string; close(): Promise<void> }>;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- each of the two fails to load under the other Hardhat
const engine = (hardhatMajor() === 2 ? require("./hardhat2") : require("./hardhat3")) as Engine;

function refuseOption(path: string, problem: string): never {
  throw new ValidationError(`createLocalChain: ${path} ${problem}`, "INVALID_ARGUMENT");
}

async function createProvider(options: LocalChainOptions): Promise<EvmProvider> {
  const { chainId, goliath, strict = DEFAULT_SETTINGS.strict, evmRules = DEFAULT_SETTINGS.evmRules } = options;
  const realistic = parseRealistic(options.realistic ?? false, refuseOption);
  if (!goliath && realistic !== false) refuseOption("realistic", "is for Goliath only, but goliath is false.");
  const accounts =
    options.accounts?.map(({ privateKey, balanceRpc }) => ({ privateKey, balance: balanceRpc })) ??
    (await engine.defaultAccounts());
  if (!goliath) return new PlainProvider(await engine.createEvm({ chainId, hardfork: HARDFORK, accounts }));

  const evm = await engine.createEvm({
    chainId,
    hardfork: HARDFORK,
    accounts: accounts.map(({ privateKey, balance }) => ({ privateKey, balance: ledgerTinyxcn(balance) })),
    initialBaseFeePerGas: 0,
    blockGasLimit: BLOCK_GAS_LIMIT,
  });
  return new GoliathProvider(evm, engine.tracerOf(evm), { ...DEFAULT_SETTINGS, chainId, strict, evmRules, realistic });
}

/**
 * Starts a chain in this process, with Hardhat's development methods and no need for a Hardhat project. Its blocks may
 * share a timestamp, so mining fast does not run its clock ahead.
 *
 * @example
 * const chain = await createLocalChain({ chainId: 327, goliath: true });
 * const { url, close } = await chain.listen(0);
 */
export async function createLocalChain(options: LocalChainOptions): Promise<LocalChain> {
  const provider = await createProvider(options);
  return {
    provider,
    async listen(port) {
      const server = new RpcServer({ provider, hostname: "127.0.0.1", port });
      const bound = await server.listen();
      return { url: `http://${bound.address}:${bound.port}`, close: () => server.close() };
    },
  };
}

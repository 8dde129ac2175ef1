import { BrowserProvider, Contract, type Signer } from "ethers";

import type { BridgeChains } from "../../src/devnet/chains";
import { makeRealistic } from "../../src/devnet/nodes";
import { devnetToken } from "../../src/devnet/token.generated";
import { type BridgeLock, BridgeLock__factory, type BridgeMint, BridgeMint__factory } from "../../typechain-types";

export const SIDES = ["ethereum", "goliath"] as const;
export const ASSETS = ["ETH", "USDC", "XCN"] as const;

export type Side = (typeof SIDES)[number];
export type Asset = (typeof ASSETS)[number];

/** The two chains as users reach them: in this process, past the faults that the relayer meets. */
export class World {
  readonly providers: Record<Side, BrowserProvider>;
  readonly lock: BridgeLock;
  readonly mint: BridgeMint;

  isRealistic = false;

  constructor(readonly chains: BridgeChains) {
    const { ethereum, goliath } = chains.deployment;
    const options = { cacheTimeout: -1, staticNetwork: true };
    this.providers = {
      ethereum: new BrowserProvider(chains.ethereum.provider, ethereum.chainId, options),
      goliath: new BrowserProvider(chains.goliath.provider, goliath.chainId, options),
    };
    this.lock = BridgeLock__factory.connect(ethereum.bridge, this.providers.ethereum);
    this.mint = BridgeMint__factory.connect(goliath.bridge, this.providers.goliath);
  }

  rpc(side: Side, method: string, ...params: unknown[]): Promise<unknown> {
    return this.chains[side].provider.request({ method, params });
  }

  async head(side: Side): Promise<number> {
    return Number(await this.rpc(side, "eth_blockNumber"));
  }

  async mine(): Promise<void> {
    await this.rpc("ethereum", "evm_mine");
    if (!this.isRealistic) await this.rpc("goliath", "evm_mine");
  }

  /** A realistic Goliath makes its own blocks, and shows them late. */
  async setRealistic(isRealistic: boolean): Promise<void> {
    await makeRealistic(this.chains.goliath, (this.isRealistic = isRealistic));
  }

  /** An asset's ERC-20 on a chain, or undefined where it is the coin. */
  token(side: Side, asset: Asset, signer?: Signer): Contract | undefined {
    const address = this.chains.deployment[side].tokens[asset];
    return address ? new Contract(address, devnetToken.abi, signer ?? this.providers[side]) : undefined;
  }

  /** With 18 decimals for either coin. */
  balance(side: Side, asset: Asset, account: string): Promise<bigint> {
    const token = this.token(side, asset);
    return token
      ? (token.getFunction("balanceOf")(account) as Promise<bigint>)
      : this.providers[side].getBalance(account);
  }
}

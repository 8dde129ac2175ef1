import {
  BrowserProvider,
  Contract,
  ContractFactory,
  HDNodeWallet,
  JsonRpcSigner,
  parseEther,
  toQuantity,
} from "ethers";
import { artifacts, config, network } from "hardhat";

import released from "../../../fixtures/released/contracts.json";
import { isCoverageNetwork } from "../../../src/plugin/coverage";
import { CHAINS } from "../../../src/sdk/chains";
import { createEvm, defaultAccounts } from "../../../src/simulator/hardhat2";
import { createLocalChain } from "../../../src/simulator/local-chain";
import { PlainProvider } from "../../../src/simulator/plain-provider";
import { HARDFORK } from "../../../src/simulator/settings";

/** Instrumented code is larger and uses more gas than the code that ships. */
export const IS_COVERAGE = isCoverageNetwork(config.networks.hardhat);

const CHAIN_IDS = { ethereum: 1, goliath: 327, base: 8453 };

const root = HDNodeWallet.fromPhrase(`${"test ".repeat(11)}junk`, undefined, "m/44'/60'/0'/0");
const ACCOUNTS = Array.from({ length: 10 }, (_, index) => root.deriveChild(index));
export const [OWNER, GUARDIAN, TREASURY, ALICE, BOB, CAROL, STRANGER] = ACCOUNTS.map(({ address }) => address);
export const ALICE_WALLET = ACCOUNTS[3];

/** Sends with a fixed gas limit, so that a transaction runs once, and reverts in a block rather than in an estimate. */
class FixedGasProvider extends BrowserProvider {
  async estimateGas({ to }) {
    return to == null && IS_COVERAGE ? 60_000_000n : 12_000_000n;
  }
}

async function startProvider(name) {
  const chainId = CHAIN_IDS[name];
  if (!IS_COVERAGE) return (await createLocalChain({ chainId, goliath: name === "goliath" })).provider;
  if (name === "goliath") return network.provider;
  const accounts = await defaultAccounts();
  return new PlainProvider(await createEvm({ chainId, hardfork: HARDFORK, accounts, coveredWith: network.provider }));
}

export async function startChain(name: keyof typeof CHAIN_IDS) {
  const provider = new FixedGasProvider(await startProvider(name), CHAIN_IDS[name], { cacheTimeout: -1 });
  const signer = (address) => new JsonRpcSigner(provider, address);
  for (const account of [OWNER, ALICE, BOB]) {
    await provider.send("hardhat_setBalance", [account, toQuantity(parseEther("10000000"))]);
  }
  // Each chain has a deployer of its own, so that no address means something on two of them.
  const deployer = signer(ACCOUNTS[7 + Object.keys(CHAIN_IDS).indexOf(name)].address);

  return {
    ...CHAINS[name],
    chainId: CHAIN_IDS[name],
    provider,
    signer,
    /** Deploys what Hardhat has just compiled, and connects it to the owner. */
    async deploy(contract, ...args) {
      const { abi, bytecode } = await artifacts.readArtifact(contract);
      return (await new ContractFactory(abi, bytecode, deployer).deploy(...args)).connect(signer(OWNER));
    },
    /** The same for a contract of version 1. */
    async deployReleased(contract, ...args) {
      const { abi, bytecode } = released[contract];
      return (await new ContractFactory(abi, bytecode, deployer).deploy(...args)).connect(signer(OWNER));
    },
    async attach(contract, address) {
      return new Contract(address, (await artifacts.readArtifact(contract)).abi, signer(OWNER));
    },
    async now() {
      return (await provider.getBlock("latest")).timestamp;
    },
    /** Sets the time of the next transaction. */
    async at(timestamp) {
      await provider.send("evm_setNextBlockTimestamp", [Number(timestamp)]);
    },
    async wait(seconds) {
      await provider.send("evm_mine", [(await this.now()) + seconds]);
    },
    /** Adds to a balance without running any code, as a self-destruct or a block reward does. */
    async forceCredit(address, valueRpc) {
      await provider.send("hardhat_setBalance", [address, toQuantity((await provider.getBalance(address)) + valueRpc)]);
    },
    /** Returns a function that takes the chain back to this moment, as often as it is called. */
    async snapshot() {
      let id = await provider.send("evm_snapshot", []);
      return async () => {
        if (!(await provider.send("evm_revert", [id]))) throw new Error(`The snapshot of ${name} is gone`);
        id = await provider.send("evm_snapshot", []);
      };
    },
  };
}

import { expect } from "chai";
import { parseEther } from "ethers";
import hre from "hardhat";

import { ensureRelay } from "../../src/plugin/network";
import { resolveGoliathNetwork } from "../../src/plugin/network-config";
import { resolveStockConfig } from "../../src/simulator/hardhat2";
import { owner } from "../simulator/support";

async function resolve(user) {
  const network = (await resolveStockConfig(hre, user)).networks.hardhat;
  resolveGoliathNetwork(network, user);
  return network;
}

describe("The hardhat network's config", () => {
  it("defaults to Goliath's mainnet", async () => {
    expect(await resolve({})).to.deep.include({
      chainId: 327,
      hardfork: "cancun",
      gas: 15_000_000,
      blockGasLimit: 30_000_000,
      gasPrice: 490_000_000_000,
      goliath: { enabled: true, gasPriceTinyxcn: 49, strict: false, evmRules: true, realistic: false },
    });
  });

  it("reads balances as RPC units", async () => {
    const balance = String(parseEther("1.5") + 1n);
    expect((await resolve({ accounts: { accountsBalance: balance } })).accounts.accountsBalance).to.equal("150000000");
    expect((await resolve({ accounts: [{ privateKey: owner.privateKey, balance }] })).accounts[0].balance).to.equal(
      "150000000",
    );
  });

  it("changes nothing when it is turned off", async () => {
    const { goliath, ...network } = await resolve({ goliath: { enabled: false }, initialDate: "2026-01-01" });
    expect(goliath.enabled).to.equal(false);
    const stock = (await resolveStockConfig(hre, { initialDate: "2026-01-01" })).networks.hardhat;
    expect(network).to.deep.equal(stock);
  });

  for (const [user, words] of [
    [{ goliath: true }, "goliath must be an object"],
    [{ goliath: { gasPrice: 49 } }, 'has no option "gasPrice"'],
    [{ goliath: { strict: "false" } }, 'goliath.strict must be true or false, but is "false"'],
    [{ goliath: { evmRules: "off" } }, 'goliath.evmRules must be true or false, but is "off"'],
    [{ goliath: { realistic: { blockMs: 0 } } }, "networks.hardhat.goliath.realistic.blockMs must be a whole number"],
    [{ goliath: { enabled: 0 } }, "goliath.enabled must be true or false"],
    [{ goliath: { gasPriceTinyxcn: 490_000_000_000 } }, "(49 is 490 gwei), but is 490000000000"],
    [{ goliath: { gasPriceTinyxcn: 0.5 } }, "must be a whole number"],
    [{ goliath: { gasPriceTinyxcn: -1n } }, "must be a whole number"],
    [{ accounts: { accountsBalance: "100000000" } }, "accountsBalance is 100000000, less than one tinyxcn"],
  ]) {
    it(`says of a bad setting: ${words}`, async () => {
      await expect(resolve(user)).to.be.rejectedWith(words);
    });
  }

  for (const [user, words] of [
    [{ forking: { url: "not a URL" } }, "forking cannot be used on Goliath"],
    [{ initialBaseFeePerGas: 7 }, "initialBaseFeePerGas is always 0"],
    [{ minGasPrice: 7 }, "minGasPrice has no meaning"],
  ]) {
    it(`says only when the network starts: ${words}`, async () => {
      const network = await resolve(user);
      expect(network.forking).to.equal(undefined);
      await expect(ensureRelay({} as never, network)).to.be.rejectedWith(words);
    });
  }
});

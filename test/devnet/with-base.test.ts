import { expect } from "chai";
import { BrowserProvider, computeAddress, ZeroAddress } from "ethers";

import { startBridgeChains } from "../../src/devnet/chains";
import { connectBridge, readRoutes } from "../../src/sdk/bridge-contract";

describe("the devnet's chains, with Base", () => {
  let chains;
  const provider = (name) => new BrowserProvider(chains[name].provider);
  const bridge = (name) => connectBridge(chains.deployment[name].bridge, provider(name));
  const routes = async (name, kind) => (await readRoutes(bridge(name))).filter(({ chain }) => chain === kind);

  before(async () => {
    chains = await startBridgeChains({ with: ["base"], parameters: ({ base }) => (base.tokens.XCN.decimals = 6) });
  });
  after(() => chains.close());

  it("has chain 8453, with gas for every account and role, and a Multicall3", async () => {
    const base = provider("base");
    expect([(await base.getNetwork()).chainId, chains.deployment.base.chainId]).to.eql([8453n, 8453]);
    expect(chains.deployment.base).to.have.keys(Object.keys(chains.deployment.goliath));
    for (const key of [...chains.accounts.map(({ privateKey }) => privateKey), ...Object.values(chains.keys)]) {
      expect(await base.getBalance(computeAddress(key))).to.be.above(10n ** 18n);
    }
    expect(await base.getCode("0xcA11bde05977b3631167028862bE2a173976CA11")).not.to.equal("0x");
  });

  it("opens each token between Ethereum and Base", async () => {
    const both = [...(await routes("ethereum", 4)), ...(await routes("base", 0))];
    expect(both.map((route) => route.isInboundOpen && route.isOutboundOpen)).to.eql(Array(6).fill(true));
    expect(both.slice(3).map(({ token }) => token)).to.have.members(Object.values(chains.deployment.base.tokens));
  });

  it("forwards each token both ways, for a fee, in steps that all three chains can represent", async () => {
    for (const [origin, originKind, destinationKind] of [
      ["goliath", 128, 4],
      ["base", 4, 128],
    ]) {
      const forward = await routes(origin, destinationKind);
      expect(forward.map(({ feeRule }) => feeRule.feeBps)).to.eql([25, 25, 25]);
      for (const { isOutboundOpen, isInboundOpen, nextNonce } of forward) {
        expect([isOutboundOpen, isInboundOpen]).to.eql([true, false]);
        const accepted = await bridge("ethereum").forwardRoutes(originKind, nextNonce >> 40n);
        expect([...accepted]).to.eql([true, BigInt(destinationKind)]);
      }
    }
    expect((await routes("goliath", 4)).find(({ token }) => token === ZeroAddress).feeRule.step).to.equal(10n ** 12n);
  });
});

import { once } from "node:events";
import { createServer } from "node:net";

import { expect } from "chai";
import { computeAddress, JsonRpcProvider, parseEther, Wallet, ZeroAddress } from "ethers";

import { walletProvider } from "../../scripts/harness/wallet-provider";
import { startBridgeChains } from "../../src/devnet/chains";
import { ATTESTATION_TYPES, attestationDomain } from "../../src/sdk/attestation";
import { connectBridge, readRoutes } from "../../src/sdk/bridge-contract";
import { nonceOf } from "../../src/sdk/nonce";
import { BridgedToken__factory, BridgeMint__factory } from "../../typechain-types";

const reader = (chain) => walletProvider(chain.provider);

async function listen(port = 0) {
  const server = createServer().listen(port, "127.0.0.1");
  await once(server, "listening");
  return { port: (server.address() as { port: number }).port, close: () => once(server.close(), "close") };
}

describe("the devnet's chains", () => {
  let chains;
  before(async () => (chains = await startBridgeChains()));
  after(() => chains.close());

  it("serves chains 1 and 327, with every route open at the public addresses", async () => {
    const expected = {
      ethereum: [1n, "0xA9FD64B5095d626F5A3A67e6DB7FB766345F8092"],
      goliath: [327n, "0x1D14AE13Ca030eB5e9e2857E911Af515cF5fffF2"],
    } as const;
    for (const [side, [chainId, address]] of Object.entries(expected)) {
      const provider = new JsonRpcProvider(chains.deployment[side].rpc);
      const routes = await readRoutes(connectBridge(address, provider));
      expect((await provider.getNetwork()).chainId).to.equal(chainId);
      expect(routes.map((route) => route.isOutboundOpen && route.isInboundOpen)).to.deep.equal([true, true, true]);
      provider.destroy();
    }
  });

  it("charges the public bridge's fees for a withdrawal", async () => {
    const routes = await readRoutes(connectBridge(chains.deployment.goliath.bridge, reader(chains.goliath)));
    expect(routes.map(({ feeRule }) => feeRule)).to.deep.equal([
      { feeBps: 25, minFee: parseEther("0.003"), minAmount: parseEther("0.01"), step: 1n },
      { feeBps: 25, minFee: 5_000_000n, minAmount: 10_000_000n, step: 1n },
      { feeBps: 25, minFee: parseEther("1000"), minAmount: parseEther("5000"), step: 10n ** 10n },
    ]);
  });

  it("funds users who have no role", async () => {
    const { USDC, XCN } = chains.deployment.ethereum.tokens;
    const ethereum = reader(chains.ethereum);
    expect(chains.accounts).to.have.length.at.least(5);
    for (const { address, privateKey } of chains.accounts) {
      expect(Object.values(chains.keys)).not.to.include(privateKey);
      expect(await ethereum.getBalance(address)).to.be.at.least(parseEther("100"));
      expect(await BridgedToken__factory.connect(USDC, ethereum).balanceOf(address)).to.be.at.least(10n ** 12n);
      expect(await BridgedToken__factory.connect(XCN, ethereum).balanceOf(address)).to.be.at.least(10n ** 24n);
      expect(await reader(chains.goliath).getBalance(address)).to.be.at.least(parseEther("1000"));
    }
  });

  it("pays what its attester signs, in a bridged token and from the reserve", async () => {
    const { goliath } = chains.deployment;
    const provider = reader(chains.goliath);
    const recipient = Wallet.createRandom().address;
    const payouts = [
      { nonce: nonceOf(2, 0), token: goliath.tokens.USDC, amount: 7n, recipient },
      { nonce: nonceOf(3, 0), token: ZeroAddress, amount: parseEther("2"), recipient },
    ];
    const signature = await new Wallet(chains.keys.attester).signTypedData(
      attestationDomain(goliath),
      ATTESTATION_TYPES.PayoutBatch,
      { originChain: 0, payouts },
    );
    const bridge = BridgeMint__factory.connect(goliath.bridge, new Wallet(chains.keys.submitter, provider));
    await bridge.finTransferBatch(signature, 0, payouts);

    expect(await BridgedToken__factory.connect(goliath.tokens.USDC, provider).balanceOf(recipient)).to.equal(7n);
    expect(await provider.getBalance(recipient)).to.equal(parseEther("2"));
  });

  it("applies the caller's attesters and parameters", async () => {
    const attesters = chains.accounts.slice(0, 3).map(({ address }) => address);
    const custom = await startBridgeChains({
      attesters,
      threshold: 2,
      parameters: ({ goliath }) => {
        goliath.reserve = "500";
        goliath.holdDelay = "90s";
        goliath.tokens.USDC.rateLimit.amount = "100";
      },
    });
    try {
      const { bridge: address, tokens } = custom.deployment.goliath;
      const bridge = BridgeMint__factory.connect(address, reader(custom.goliath));
      expect([...(await bridge.getAttesters())]).to.have.members(attesters);
      expect(await bridge.threshold()).to.equal(2);
      expect(await bridge.owner()).to.equal(computeAddress(custom.keys.owner));
      expect(await bridge.reserve()).to.equal(parseEther("500"));
      expect(await bridge.holdDelay()).to.equal(90);
      expect((await bridge.getRateLimit(0, tokens.USDC)).capacity).to.equal(100_000_000n);
      expect((await bridge.getRateLimit(0, tokens.ETH)).capacity).to.equal(parseEther("1000000000"));
    } finally {
      await custom.close();
    }
  });

  it("gives two devnets that start together different blocks", async () => {
    const twins = await Promise.all([startBridgeChains(), startBridgeChains()]);
    try {
      for (const side of ["ethereum", "goliath"]) {
        const [first, second] = await Promise.all(twins.map((twin) => reader(twin[side]).getBlock(1)));
        expect(first.prevRandao).not.to.equal(second.prevRandao);
        expect(first.hash).not.to.equal(second.hash);
      }
    } finally {
      await Promise.all(twins.map((twin) => twin.close()));
    }
  });

  it("names a taken port and its chain, and leaves nothing listening", async () => {
    const [taken, free] = [await listen(), await listen()];
    await free.close();
    try {
      await expect(startBridgeChains({ ethereumPort: free.port, goliathPort: taken.port })).to.be.rejectedWith(
        `Goliath cannot have port ${taken.port}: it is in use`,
      );
      await (await listen(free.port)).close();
    } finally {
      await taken.close();
    }
  });
});

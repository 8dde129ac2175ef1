import { expect } from "chai";
import { encodeBytes32String, hexlify, toUtf8Bytes, ZeroAddress } from "ethers";

import { ALICE, BOB, CAROL, COIN, deployOriginal, GUARDIAN, list, loadWorld, STRANGER } from "./support/world";

async function submit(mint, metadata) {
  return mint.as(STRANGER).deployToken(await mint.attest("TokenMetadata", metadata), metadata);
}

/** Logs a token's metadata on Ethereum, and deploys on Goliath what an attester would read from that log. */
async function announce({ lock, mint }, original) {
  const [{ args }] = await lock.events(lock.as(STRANGER).logMetadata(original));
  const { name, symbol, decimals } = args;
  const [deployed] = await mint.events(submit(mint, { token: `eth:${args.tokenAddress}`, name, symbol, decimals }));
  return { deployed: deployed.args, token: await mint.chain.attach("BridgedToken", deployed.args.tokenAddress) };
}

const METADATA = { token: `eth:${CAROL}`, name: "New", symbol: "NEW", decimals: 18 };

describe("logMetadata and deployToken", () => {
  for (const [decimals, sent, taken, arrives] of [
    [0, 123n, 123n, 123n],
    [6, 1_234_567n, 1_234_567n, 1_234_567n],
    [8, 123_456_789n, 123_456_789n, 123_456_789n],
    [18, 1_000_000_000_000_000_001n, 1_000_000_000_000_000_001n, 1_000_000_000_000_000_001n],
    [24, 1_000_000_000_000_000_001_999_999n, 1_000_000_000_000_000_001_000_000n, 1_000_000_000_000_000_001n],
  ]) {
    it(`take a token with ${decimals} decimals there and back`, async () => {
      const world = await loadWorld();
      const { lock, mint } = world;
      const original = await deployOriginal(lock, "PlainToken", "Some Token", "SOME", decimals);
      const { deployed, token } = await announce(world, original);
      const bridgedDecimals = decimals === 24 ? 18 : decimals;
      expect(deployed.slice(1)).to.deep.equal([
        `eth:${original.target}`,
        "Some Token",
        "SOME",
        bridgedDecimals,
        decimals,
      ]);
      expect([await token.name(), await token.symbol(), await token.decimals()]).to.deep.equal(deployed.slice(2, 5));

      await list(lock, original.target, decimals, token.target);
      await mint.arrive(token.target, sent);
      expect([await original.balanceOf(lock.address), await token.balanceOf(BOB)]).to.deep.equal([taken, arrives]);
      await lock.deliver(await mint.sent(mint.send(token.target, arrives, CAROL, BOB)));
      expect([await original.balanceOf(CAROL), await token.totalSupply()]).to.deep.equal([taken, 0]);
      expect([await lock.locked(original), await mint.locked(token)]).to.deep.equal([0, 0]);
    });
  }

  it("take a token with bytes32 names there and back, one of which fills all 32 bytes", async () => {
    const world = await loadWorld();
    const { lock, mint } = world;
    const name = "A name of exactly thirty-two byt";
    const original = await deployOriginal(lock, "Bytes32Token", hexlify(toUtf8Bytes(name)), encodeBytes32String("MKR"));
    const { token } = await announce(world, original);
    expect([await token.name(), await token.symbol()]).to.deep.equal([name, "MKR"]);

    await list(lock, original.target, 18, token.target);
    await mint.arrive(token.target, 77n, ALICE);
    await lock.arrive(original.target, 77n);
    expect(await original.balanceOf(BOB)).to.equal(77);
  });

  it("describe the coin as Ether, and refuse an address that is no token", async () => {
    const { lock } = await loadWorld();
    await expect(lock.bridge.logMetadata(COIN)).to.emit(lock.bridge, "LogMetadata").withArgs(COIN, "Ether", "ETH", 18);
    await lock.refuses(lock.bridge.logMetadata(CAROL), "AddressEmptyCode", CAROL);
  });

  it("list nothing, but make the token known under both getters and refuse it as a recipient", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    expect(await mint.bridge.getBridgedToken(METADATA.token)).to.equal(ZeroAddress);
    const [{ args }] = await mint.events(submit(mint, METADATA));
    expect(await mint.bridge.getBridgedToken(METADATA.token)).to.equal(args.tokenAddress);
    expect(await mint.bridge.nearToEthToken(METADATA.token.toLowerCase())).to.equal(args.tokenAddress);
    await mint.refuses(mint.send(args.tokenAddress, 1), "UnknownRoute");
    await mint.refuses(mint.send(bridgedUsdc, 1, args.tokenAddress), "InvalidRecipient");
  });

  it("deploy a token once, in any letter case, and never for a listed original, XCN included", async () => {
    const { mint, USDC, XCN, bridgedUsdc } = await loadWorld();
    await submit(mint, METADATA);
    for (const original of [CAROL, USDC, XCN, COIN]) {
      await mint.refuses(
        submit(mint, { ...METADATA, token: `eth:${original.toLowerCase()}` }),
        "TokenExists",
        original,
      );
    }
    expect(await mint.bridge.getBridgedToken(`eth:${USDC}`)).to.equal(bridgedUsdc);
    expect(await mint.bridge.getBridgedToken(`eth:${XCN}`)).to.equal(ZeroAddress);
  });

  it("let the owner list another token in place of one that was deployed with forged metadata", async () => {
    const { lock, mint } = await loadWorld();
    const { target: original } = await deployOriginal(lock, "PlainToken", "Real", "REAL", 6);
    await submit(mint, { ...METADATA, token: `eth:${original}` });
    const listed = await list(lock, original, 6);
    expect(await mint.bridge.getBridgedToken(`eth:${original}`)).to.equal(listed);
  });

  it("know originals of the home chain only", async () => {
    const { mint, USDC } = await loadWorld();
    await mint.bridge.setChain(4, 8453, STRANGER, encodeBytes32String("base"));
    await mint.refuses(submit(mint, { ...METADATA, token: `base:${CAROL}` }), "InvalidChain", 4);
    await mint.refuses(submit(mint, { ...METADATA, token: CAROL }), "MalformedAddress");
    expect(await mint.bridge.getBridgedToken(`base:${USDC}`)).to.equal(ZeroAddress);
  });

  it("need signatures over every field, and no pause", async () => {
    const { mint } = await loadWorld();
    const signatures = await mint.attest("TokenMetadata", METADATA);
    for (const change of [{ token: `eth:${BOB}` }, { name: "Other" }, { symbol: "OTH" }, { decimals: 6 }]) {
      await mint.refuses(mint.bridge.deployToken(signatures, { ...METADATA, ...change }), "NotAttester");
    }
    await mint.as(GUARDIAN).pause(false, true);
    await mint.refuses(mint.bridge.deployToken(signatures, METADATA), "InboundPaused");
  });
});

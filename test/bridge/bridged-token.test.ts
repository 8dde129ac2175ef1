import { expect } from "chai";
import { MaxUint256, Signature, TypedDataEncoder } from "ethers";

import { ALICE, ALICE_WALLET, BOB, CAROL, loadWorld, OWNER, usdc } from "./support/world";

const LONG_NAME = "A token whose name is longer than thirty-one bytes";
const PERMIT = {
  Permit: [
    { name: "owner", type: "address" },
    { name: "spender", type: "address" },
    { name: "value", type: "uint256" },
    { name: "nonce", type: "uint256" },
    { name: "deadline", type: "uint256" },
  ],
};

const domainOf = async (token) => ({
  name: await token.name(),
  version: "1",
  chainId: 327,
  verifyingContract: token.target,
});

async function signPermit(token, { spender = BOB, value = 5n, deadline = MaxUint256, chainId = 327 } = {}) {
  const permit = { owner: ALICE, spender, value, nonce: await token.nonces(ALICE), deadline };
  const domain = { ...(await domainOf(token)), chainId };
  const { v, r, s } = Signature.from(await ALICE_WALLET.signTypedData(domain, PERMIT, permit));
  return [ALICE, spender, value, deadline, v, r, s];
}

async function deploy() {
  const { chain } = (await loadWorld()).mint;
  return { chain, token: await chain.deploy("BridgedToken", LONG_NAME, "LONG", 8, OWNER) };
}

describe("BridgedToken", () => {
  it("is minted, burned and handed on by its bridge alone, which then loses that power", async () => {
    const { token } = await deploy();
    await token.mint(OWNER, 10);
    await expect(token.setBridge(CAROL)).to.emit(token, "BridgeSet").withArgs(CAROL);
    for (const call of [() => token.mint(OWNER, 1), () => token.burnFrom(OWNER, 1, 0), () => token.setBridge(OWNER)]) {
      await expect(call()).to.be.revertedWithCustomError(token, "NotBridge").withArgs(OWNER);
    }
    expect(await token.totalSupply()).to.equal(10);
  });

  it("states its signing domain with its full name", async () => {
    const { token } = await deploy();
    expect(await token.DOMAIN_SEPARATOR()).to.equal(TypedDataEncoder.hashDomain(await domainOf(token)));
    expect((await token.eip712Domain()).slice(0, 5)).to.deep.equal(["0x0f", LONG_NAME, "1", 327, token.target]);
  });

  it("takes a permit once", async () => {
    const { token } = await deploy();
    const permit = await signPermit(token);
    await token.permit(...permit);
    expect([await token.allowance(ALICE, BOB), await token.nonces(ALICE)]).to.deep.equal([5, 1]);
    await expect(token.permit(...permit)).to.be.revertedWithCustomError(token, "ERC2612InvalidSigner");
  });

  it("refuses a permit that has expired, was changed, or is for another chain", async () => {
    const { chain, token } = await deploy();
    const deadline = (await chain.now()) - 1;
    await expect(token.permit(...(await signPermit(token, { deadline }))))
      .to.be.revertedWithCustomError(token, "ERC2612ExpiredSignature")
      .withArgs(deadline);
    for (const permit of [(await signPermit(token)).with(2, 6n), await signPermit(token, { chainId: 1 })]) {
      await expect(token.permit(...permit)).to.be.revertedWithCustomError(token, "ERC2612InvalidSigner");
    }
  });

  it("can be sent home on a permit, with no approving transaction from its holder", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    const token = await mint.chain.attach("BridgedToken", bridgedUsdc);
    await token.permit(...(await signPermit(token, { spender: mint.address, value: usdc(3) })));
    await mint.send(bridgedUsdc, usdc(3));
    expect(await token.allowance(ALICE, mint.address)).to.equal(0);
  });
});

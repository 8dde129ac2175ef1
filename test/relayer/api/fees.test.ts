import { expect } from "chai";
import { parseEther, parseUnits, Wallet, ZeroAddress } from "ethers";

import { Store } from "../../../src/relayer/store/store";
import { ATTESTATION_TYPES, attestationDomain } from "../../../src/sdk/attestation";
import { ChainKind } from "../../../src/sdk/chains";
import { newAddress, until } from "../rig";
import { bridgeIn, createApiRig, expectRefusal, usdc } from "./support";

const [DEPOSIT, WITHDRAWAL] = ["ETHEREUM_TO_GOLIATH", "GOLIATH_TO_ETHEREUM"];

describe("API: fee-quote and limits", () => {
  let rig;
  before(async () => {
    rig = await createApiRig();
    await bridgeIn(rig);
  });
  after(() => rig.close());

  const quote = (token, amount, direction = WITHDRAWAL) =>
    rig.api(`/bridge/fee-quote?${new URLSearchParams({ token, amount, direction })}`);

  it("quotes a deposit as the public bridge's documentation does", async () => {
    expect((await quote("USDC", "100", DEPOSIT)).body).to.deep.equal({
      inputAmount: "100000000",
      inputFormatted: "100.0",
      feeAmount: "0",
      feeFormatted: "0.0",
      dustAmount: "0",
      feeBps: 0,
      outputAmount: "100000000",
      outputFormatted: "100.0",
      token: "USDC",
      estimatedSeconds: 3 * 12 + 2,
    });
  });

  const WITHDRAWALS = [
    ["USDC", "10", "5.0", "5.0"],
    ["USDC", "2000.000399", "5.0", "1995.000399"],
    ["USDC", "2000.0004", "5.000001", "1995.000399"],
    ["ETH", "1.200000000000000401", "0.003000000000000001", "1.1970000000000004"],
    ["XCN", "5000.000000019999999999", "1000.000000009999999999", "4000.00000001"],
    ["XCN", "400000.00000799", "1000.00000001", "399000.00000798"],
  ];
  for (const [token, amount, feeFormatted, outputFormatted] of WITHDRAWALS) {
    it(`quotes the ${feeFormatted} that does not cross out of ${amount} ${token}`, async () => {
      const { body } = await quote(token, amount);
      const units = (text) => parseUnits(text, token === "USDC" ? 6 : 18);
      const bridged = { USDC: rig.bridgedUsdc, ETH: rig.bridgedEth }[token];
      const sent = await (bridged
        ? rig.mint.burn(bridged, units(amount), newAddress(), 1)
        : rig.mint.withdrawNative(newAddress(), { value: units(amount) }));
      const { logs } = await sent.wait();
      const logged = (name) => logs.find(({ eventName }) => eventName === name).args;

      expect(body).to.include({ token, feeBps: 25, feeFormatted, outputFormatted });
      expect(body).to.include({
        inputAmount: `${logged("Withdraw").amount + BigInt(body.dustAmount)}`,
        feeAmount: `${logged("FeeCharged").fee + BigInt(body.dustAmount)}`,
      });
      expect(body.inputAmount).to.equal(`${units(amount)}`);
      expect(BigInt(body.outputAmount)).to.equal(BigInt(body.inputAmount) - BigInt(body.feeAmount));
      for (const part of ["input", "fee", "output"]) {
        expect(`${units(body[`${part}Formatted`])}`).to.equal(body[`${part}Amount`]);
      }
    });
  }

  it("echoes an amount with dust as it was typed, and says that the dust stays with the sender", async () => {
    const { body } = await quote("XCN", "1.000000019999999999", DEPOSIT);
    const before = await rig.xcn.balanceOf(rig.user.address);
    await rig.lock.deposit(rig.xcn, parseEther("1.000000019999999999"), newAddress());

    expect(body).to.include({
      inputAmount: "1000000019999999999",
      inputFormatted: "1.000000019999999999",
      feeAmount: "9999999999",
      feeFormatted: "0.000000009999999999",
      dustAmount: "9999999999",
      outputFormatted: "1.00000001",
    });
    const taken = before - (await rig.xcn.balanceOf(rig.user.address));
    expect(taken).to.equal(BigInt(body.inputAmount) - BigInt(body.dustAmount));
    expectRefusal(await quote("XCN", "0.000000009", DEPOSIT), 400, "BELOW_MINIMUM", "0.00000001 XCN");
  });

  it("reads amounts and tokens as people type them", async () => {
    const typed = {
      " 12 ": "12.0",
      "12.": "12.0",
      ".5": "0.5",
      "1,234.50": "1234.5",
      "1e-6": "0.000001",
      "007.1000000": "7.1",
    };
    for (const [amount, inputFormatted] of Object.entries(typed)) {
      expect((await quote("usdc", amount, DEPOSIT)).body).to.include({ inputFormatted, token: "USDC" });
    }
    expect((await quote(rig.usdc.target.toLowerCase(), "1", DEPOSIT)).body.token).to.equal("USDC");
  });

  it("names the field that it cannot use", async () => {
    for (const amount of ["", "0", "-1", "abc", "1,5", "1,234", "0x10", "NaN", "10.0000001", "1e40", "1e999999999"]) {
      expectRefusal(await quote("USDC", amount), 400, "VALIDATION_ERROR", "amount: ");
    }
    for (const token of ["DAI", "", "__proto__", "constructor"]) {
      expectRefusal(await quote(token, "10"), 400, "VALIDATION_ERROR", "token: expected one of ETH, USDC, XCN");
    }
    expectRefusal(await quote("USDC", "10", "ETHEREUM_TO_BASE"), 400, "VALIDATION_ERROR", "direction: ");
    expectRefusal(
      await rig.api("/bridge/fee-quote?token=ETH"),
      400,
      "VALIDATION_ERROR",
      "amount: missing; direction: missing",
    );
  });

  it("refuses what is under the minimum, as the contract does", async () => {
    expectRefusal(await quote("USDC", "9.999999"), 400, "BELOW_MINIMUM", "the minimum is 10.0 USDC");
    await expect(rig.mint.burn(rig.bridgedUsdc, usdc("9.999999"), newAddress(), 1)).to.be.revertedWithCustomError(
      rig.mint,
      "AmountTooSmall",
    );
  });

  it("lists the public bridge's limits", async () => {
    const limit = (decimals, minAmountFormatted, minFeeFormatted) => ({
      minAmount: `${parseUnits(minAmountFormatted, decimals)}`,
      minFee: `${parseUnits(minFeeFormatted, decimals)}`,
      minAmountFormatted,
      minFeeFormatted,
    });
    const none = limit(18, "0.0", "0.0");
    expect((await rig.api("/bridge/limits")).body).to.deep.equal({
      goliathToEthereum: {
        feeBps: 25,
        tokens: { ETH: limit(18, "0.01", "0.003"), USDC: limit(6, "10.0", "5.0"), XCN: limit(18, "5000.0", "1000.0") },
      },
      ethereumToGoliath: { feeBps: 0, tokens: { ETH: none, USDC: none, XCN: none } },
    });
  });

  it("refuses a quote while a pause at either end would hold that direction up, and no other", async () => {
    const statuses = async () => `${(await quote("ETH", "1", DEPOSIT)).status} ${(await quote("ETH", "1")).status}`;
    const PAUSES = [
      [rig.owner.lock, [true, false], "503 200"],
      [rig.owner.lock, [false, true], "200 503"],
      [rig.owner.mint, [false, true], "503 200"],
      [rig.owner.mint, [true, false], "200 503"],
    ];
    for (const [bridge, sides, expected] of PAUSES) {
      await bridge.pause(...sides);
      await until(expected, async () => (await statuses()) === expected);
      await bridge.unpause(...sides);
    }
    await until("quotes", async () => (await statuses()) === "200 200");
  });

  it("refuses a quote for a direction that is stopped", async () => {
    const store = await Store.open(rig.options().database);
    await store.alerts.halt({ origin: "goliath", destination: "ethereum" }, "a test");
    const [withdrawal, deposit] = [await quote("ETH", "1"), await quote("ETH", "1", DEPOSIT)];
    await store.db.deleteFrom("alerts").execute();
    await store.close();
    expectRefusal(withdrawal, 503, "SERVICE_PAUSED", "stopped");
    expect(deposit.status).to.equal(200);
  });

  it("refuses a quote for a route that a forged payout has stopped, and for no other token", async () => {
    const { nextNonce } = await rig.lock.routes(ChainKind.Goliath, rig.usdc);
    const batch = {
      originChain: ChainKind.Eth,
      payouts: [{ nonce: nextNonce, token: rig.bridgedUsdc.target, amount: 1n, recipient: newAddress() }],
    };
    const domain = attestationDomain(rig.deployment.goliath);
    const signature = await new Wallet(rig.keys.attester).signTypedData(domain, ATTESTATION_TYPES.PayoutBatch, batch);
    await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, 0, 86_400);
    await rig.mint.finTransferBatch(signature, ChainKind.Eth, batch.payouts);
    await until("the refusal", async () => (await rig.mine(), (await quote("USDC", "1", DEPOSIT)).status === 503));
    expectRefusal(await quote("USDC", "1", DEPOSIT), 503, "SERVICE_PAUSED", "USDC is stopped");
    expect((await quote("ETH", "1", DEPOSIT)).status).to.equal(200);
  });

  it("follows the owner's changes to fees and routes", async () => {
    await rig.owner.mint.setFees(ChainKind.Eth, rig.bridgedUsdc, 100, usdc("20"), usdc("20"));
    await rig.owner.mint.setRouteOpen(ChainKind.Eth, ZeroAddress, false, true);
    const limits = await until("the new limits", async () => {
      const { goliathToEthereum } = (await rig.api("/bridge/limits")).body;
      return goliathToEthereum.tokens.XCN === undefined && goliathToEthereum;
    });

    // The fee would take all of 20.
    expect(limits.tokens.USDC).to.include({ minAmountFormatted: "20.000001", minFeeFormatted: "20.0" });
    expect((await quote("USDC", "3000")).body).to.include({ feeBps: 100, feeFormatted: "30.0" });
    expectRefusal(await quote("XCN", "5000"), 503, "SERVICE_PAUSED");
  });
});

import { expect } from "chai";
import { parseEther, toQuantity } from "ethers";

import { expectRpcError, NEW_ACCOUNT, owner, PRICE_RPC, startGoliath, wallet } from "./support";

const DUST_ERROR = "Value can't be non-zero and less than 10_000_000_000 wei which is 1 tinybar";

describe("The simulator's units", () => {
  let goliath;
  beforeEach(async () => (goliath = await startGoliath()));

  async function look(fields, ...rest) {
    const { rpc, probe } = goliath;
    const call = { from: wallet.address, to: probe.address, data: probe.abi.encodeFunctionData("look"), ...fields };
    return probe.abi.decodeFunctionResult("look", await rpc("eth_call", call, "latest", ...rest));
  }

  for (const { kind, sender, send } of [
    { kind: "signed", sender: wallet, send: (value) => goliath.sendSigned({ value }) },
    { kind: "unsigned", sender: owner, send: (value) => goliath.sendUnsigned({ value: toQuantity(value) }) },
  ]) {
    it(`gives the EVM a ${kind} value, balance and gas price in tinyxcn, and converts no log data`, async () => {
      const seen = await goliath.seenIn(await send(parseEther("1.5")));
      expect([...seen]).to.deep.equal([sender.address, 150_000_000n, 150_000_000n, 49n]);
      expect(await goliath.balanceOf(goliath.probe.address)).to.equal(parseEther("1.5"));
    });

    it(`refuses a ${kind} value under one tinyxcn`, async () => {
      for (const value of [1n, 9_999_999_999n]) await expectRpcError(send(value), -32602, DUST_ERROR);
      expect((await goliath.seenIn(await send(10_000_000_000n))).valueTinyxcn).to.equal(1n);
    });

    it(`truncates a larger ${kind} value, and leaves the remainder with the sender`, async () => {
      const before = await goliath.balanceOf(sender.address);
      const hash = await send(19_999_999_999n);
      const { gasUsed, effectiveGasPrice } = await goliath.rpc("eth_getTransactionReceipt", hash);
      expect(BigInt(effectiveGasPrice)).to.equal(PRICE_RPC);
      expect(await goliath.balanceOf(sender.address)).to.equal(before - 10_000_000_000n - BigInt(gasUsed) * PRICE_RPC);
      expect(BigInt((await goliath.rpc("eth_getTransactionByHash", hash)).value)).to.equal(10_000_000_000n);
    });
  }

  it("truncates a call's value, but takes lone dust for one tinyxcn", async () => {
    for (const [valueRpc, valueTinyxcn] of [
      [0n, 0n],
      [1n, 1n],
      [9_999_999_999n, 1n],
      [29_999_999_999n, 2n],
    ]) {
      expect((await look({ value: toQuantity(valueRpc) })).valueTinyxcn).to.equal(valueTinyxcn);
    }
  });

  it("does the same in an estimate, which so passes where the send fails", async () => {
    const { rpc, probe } = goliath;
    const call = { from: owner.address, to: probe.address, value: "0x1" };
    const error = await rpc("eth_estimateGas", { ...call, data: probe.abi.encodeFunctionData("refuse") }).catch(
      (e) => e,
    );
    expect(probe.abi.parseError(error.data).args.valueTinyxcn).to.equal(1n);
    expect(BigInt(await rpc("eth_estimateGas", call))).to.be.above(21_000n);
    await expectRpcError(rpc("eth_sendTransaction", call), -32602, DUST_ERROR);
  });

  it("scales a traced call's value", async () => {
    await goliath.rpc("hardhat_setCode", NEW_ACCOUNT, "0x345f5260205ff3");
    const trace = await goliath.rpc(
      "debug_traceCall",
      { to: NEW_ACCOUNT, value: toQuantity(parseEther("1")) },
      "latest",
    );
    expect(BigInt(trace.returnValue)).to.equal(10n ** 8n);
  });

  it("shows a call its sender's whole balance, or the one that it overrides", async () => {
    expect((await look({})).senderTinyxcn).to.equal(100n * 10n ** 8n);
    const overrides = { [wallet.address]: { balance: toQuantity(parseEther("7")) } };
    expect((await look({}, overrides)).senderTinyxcn).to.equal(7n * 10n ** 8n);
  });

  it("caps a call's gas at 15,000,000 without a word", async () => {
    for (const fields of [{}, { gas: toQuantity(50_000_000) }]) {
      expect((await look(fields)).gasLeft).to.be.within(14_970_000n, 15_000_000n);
    }
  });

  it("takes hardhat_setBalance in RPC units, and refuses a figure that is plainly tinyxcn", async () => {
    await goliath.rpc("hardhat_setBalance", wallet.address, toQuantity(parseEther("3") + 1n));
    expect((await look({})).senderTinyxcn).to.equal(3n * 10n ** 8n);
    await expectRpcError(goliath.rpc("hardhat_setBalance", wallet.address, toQuantity(10n ** 8n)), -32602, DUST_ERROR);
  });

  it("quotes one gas price everywhere, over a base fee of zero", async () => {
    const { rpc } = goliath;
    await goliath.sendSigned();
    await rpc("evm_mine");
    const price = toQuantity(PRICE_RPC);
    expect([await rpc("eth_gasPrice"), await rpc("eth_maxPriorityFeePerGas")]).to.deep.equal([price, price]);
    expect(await rpc("eth_feeHistory", "0x2", "latest", [50])).to.deep.include({
      baseFeePerGas: ["0x0", "0x0", "0x0"],
      reward: [[price], [price]],
    });
  });

  it("keeps the base fee at zero after a full block", async () => {
    const { rpc } = goliath;
    await rpc("hardhat_setCode", NEW_ACCOUNT, "0xfe");
    await rpc("evm_setAutomine", false);
    for (let count = 0; count < 2; count++) await goliath.sendUnsigned({ to: NEW_ACCOUNT });
    await rpc("evm_mine");
    expect(BigInt((await rpc("eth_getBlockByNumber", "latest", false)).gasUsed)).to.equal(30_000_000n);
    await rpc("evm_mine");
    expect((await rpc("eth_getBlockByNumber", "latest", false)).baseFeePerGas).to.equal("0x0");
  });

  it("names a malformed parameter", async () => {
    const { rpc, sendUnsigned } = goliath;
    await expectRpcError(sendUnsigned({ value: "1000" }), -32602, 'value must be a hex quantity such as "0x1"');
    await expectRpcError(sendUnsigned({ from: "alice" }), -32602, "from must be a 20-byte hex address");
    await expectRpcError(rpc("eth_call"), -32602, "The call must be an object");
    await expectRpcError(
      goliath.chain.provider.request({ method: "eth_call", params: {} }),
      -32602,
      "must be an array",
    );
  });
});

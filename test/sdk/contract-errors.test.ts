import { expect } from "chai";
import { Interface, Wallet } from "ethers";
import { createPublicClient, http } from "viem";

import { bridgeMintAbi, ContractError, parseContractError, ValidationError } from "../../src";
import { attest, BOB, Eth, MINT, ON_ETH, ON_GOLIATH, payloadOf, stayOnLoopback, useFundedChains } from "./support";

const reasonOf = (text) => new Interface(["error Error(string)"]).encodeErrorResult("Error", [text]);

describe("parseContractError", () => {
  stayOnLoopback();
  const chains = useFundedChains();

  it("finds the revert in what ethers, viem and a bare provider throw", async () => {
    const { bridge, node } = chains.goliath;
    const args = [ON_GOLIATH.USDC, 1n, BOB, 1n];
    const call = { from: chains.address, to: MINT, data: bridge.interface.encodeFunctionData("burn", args) };
    const viem = createPublicClient({ transport: http(chains.deployment.goliath.rpc, { retryCount: 0 }) });

    for (const attempt of [
      () => bridge.burn(...args),
      () => viem.simulateContract({ address: MINT, abi: bridgeMintAbi, functionName: "burn", args }),
      () => viem.estimateGas({ ...call, account: chains.address }),
      () => node.request({ method: "eth_call", params: [call, "latest"] }),
    ]) {
      const thrown = await attempt().catch((error) => error);
      const error = parseContractError(thrown);
      expect(error, String(thrown))
        .to.be.instanceOf(ValidationError)
        .and.include({ code: "AMOUNT_TOO_SMALL", cause: thrown });
      expect(error.details).to.eql({
        errorName: "AmountTooSmall",
        args: { amount: "1", minimum: "10000000" },
        minAmount: "10000000",
      });
    }
  });

  it("reads a token's own errors, as strings and as custom errors", async () => {
    const stranger = (side) =>
      chains[side].bridge.connect(new Wallet(chains.accounts[1].privateKey, chains[side].provider));
    const errors = await Promise.all([
      stranger("ethereum").deposit(ON_ETH.USDC, 1n, BOB).catch(parseContractError),
      stranger("goliath")
        .burn(ON_GOLIATH.USDC, 10n ** 7n, BOB, 1)
        .catch(parseContractError),
      chains.ethereum.bridge.deposit(ON_ETH.USDC, 10n ** 30n, BOB).catch(parseContractError),
    ]);
    expect(errors.map(({ code }) => code)).to.eql([
      "INSUFFICIENT_ALLOWANCE",
      "INSUFFICIENT_ALLOWANCE",
      "INSUFFICIENT_BALANCE",
    ]);
  });

  it("names why a payout was refused", async () => {
    const payload = payloadOf(Eth, 2n << 40n, ON_GOLIATH.USDC, 7n, BOB);
    const signature = await attest(chains.keys.attester, chains.deployment.goliath, "TransferPayload", payload);
    const error = await chains.goliath.bridge.finTransfer(signature, payload).catch(parseContractError);
    expect(error).to.be.instanceOf(ContractError);
    expect(error.details.args.refusal).to.equal("AlreadyFinalized");
  });

  it("keeps a contract's words from driving a terminal", () => {
    expect(parseContractError(reasonOf("no\u001b[2J\n")).message).to.equal("The contract reverted: no\\u001b[2J\\n");
  });

  it("gives undefined for anything else", () => {
    const circular = new Error("loop");
    circular.cause = circular;
    for (const other of [undefined, "0x", "0xdeadbeef", reasonOf("cut short").slice(0, 20), circular]) {
      expect(parseContractError(other)).to.equal(undefined);
    }
  });
});

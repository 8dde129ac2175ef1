import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";

import { expect } from "chai";
import { Contract, JsonRpcProvider, Wallet } from "ethers";

import { newAddress } from "../relayer/rig";
import { HARDHAT, launch } from "./devnet-process";

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

const EXPECTED = {
  ETH: { atomic: "50000000000000000", formatted: "0.05", tokenAddress: "0x9253587505c3B7E7b9DEE118AE1AcB53eEC0E4b6" },
  USDC: { atomic: "100000000", formatted: "100.0", tokenAddress: "0xC8410270bb53f6c99A2EFe6eD3686a8630Efe22B" },
  XCN: { atomic: "1000000000000000000000", formatted: "1000.0", tokenAddress: null },
};

describe("bridge:dev, under an app written for the public bridge", function () {
  this.timeout(240_000);
  const recipient = newAddress();
  let devnet, description, report;

  before(async () => {
    devnet = launch([...HARDHAT, "bridge:dev"]);
    description = await devnet.description();
    const env = {
      ETHEREUM_URL: description.ethereum.rpc,
      GOLIATH_URL: description.goliath.rpc,
      API_URL: description.api,
      PRIVATE_KEY: description.accounts[0].privateKey,
      RECIPIENT: recipient,
    };
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [join(__dirname, "../../fixtures/outside-app.mjs")],
      { env },
    );
    report = JSON.parse(stdout);
  });
  after(() => devnet.interrupt());

  for (const [symbol, { atomic, formatted, tokenAddress }] of Object.entries(EXPECTED)) {
    it(`quotes ${symbol} free of charge`, () => {
      expect(report[symbol].quote).to.deep.equal({
        inputAmount: atomic,
        inputFormatted: formatted,
        feeAmount: "0",
        feeFormatted: "0.0",
        dustAmount: "0",
        feeBps: 0,
        outputAmount: atomic,
        outputFormatted: formatted,
        token: symbol,
        // Twelve confirmations of 12 s, and a block of Goliath.
        estimatedSeconds: 12 * 12 + 2,
      });
    });

    it(`completes ${symbol} with every documented field, by hash and by depositId`, () => {
      const { operation, byId, event, txHash } = report[symbol];
      const { depositedAt, finalizedAt, destinationSubmittedAt, completedAt } = operation.timestamps;
      expect(operation).to.deep.include({
        direction: "ETHEREUM_TO_GOLIATH",
        status: "COMPLETED",
        token: symbol,
        amount: atomic,
        amountFormatted: formatted,
        fee: null,
        outputAmount: atomic,
        outputAmountFormatted: formatted,
        sender: description.accounts[0].address,
        recipient,
        originChainId: 1,
        destinationChainId: 327,
        originTxHash: txHash,
        originConfirmations: 12,
        requiredConfirmations: 12,
        estimatedCompletionTime: null,
        holdUntil: null,
        error: null,
        isSameWallet: false,
        settlement: {
          chainId: 327,
          chainName: "goliath",
          tokenSymbol: symbol,
          tokenAddress,
          tokenIsNative: tokenAddress === null,
          amountAtomic: atomic,
          amountFormatted: formatted,
          txHash: operation.destinationTxHash,
          completedAt,
        },
      });
      expect(operation.operationId).to.match(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
      const times = [depositedAt, finalizedAt, destinationSubmittedAt, completedAt];
      for (const time of times) expect(time).to.match(ISO_TIME);
      expect(times).to.deep.equal(times.toSorted());
      expect(Date.parse(depositedAt)).to.equal(Number(event.timestamp) * 1000);
      expect(event).to.include({ destinationAddress: recipient, amount: atomic, sourceChainId: "1" });
      expect(byId).to.deep.equal(operation);
    });

    it(`leaves the ${symbol} on chain 327, in the transaction that it names`, () => {
      expect(report[symbol]).to.include({ balance: atomic, delivery: "success" });
    });
  }

  it("lists at least five accounts with all three assets, and gas on both chains", async () => {
    const [ethereum, goliath] = [description.ethereum, description.goliath].map(({ rpc }) => new JsonRpcProvider(rpc));
    const balanceOf = (token, account) =>
      new Contract(token, ["function balanceOf(address) view returns (uint256)"], ethereum).balanceOf(account);
    expect(description.accounts.length).to.be.at.least(5);
    // The first has just spent some.
    for (const { address, privateKey } of description.accounts.slice(1)) {
      expect(new Wallet(privateKey).address).to.equal(address);
      expect(await ethereum.getBalance(address)).to.be.at.least(100n * 10n ** 18n);
      expect(await balanceOf(description.ethereum.tokens.USDC, address)).to.be.at.least(10n ** 12n);
      expect(await balanceOf(description.ethereum.tokens.XCN, address)).to.be.at.least(10n ** 24n);
      expect(await goliath.getBalance(address)).to.be.above(0n);
      expect(await goliath.getTransactionCount(address)).to.equal(0);
    }
  });

  it("listens on loopback, and warns against a real key", () => {
    for (const url of [description.api, description.ethereum.rpc, description.goliath.rpc]) {
      expect(new URL(url).hostname).to.equal("127.0.0.1");
    }
    expect(devnet.output.stdout).to.contain("Never use a real key");
  });

  for (const name of ["goliath", "api"]) {
    it(`says in one line that the ${name} port is taken`, async () => {
      const { port } = new URL(description[name].rpc ?? description[name]);
      const { code, stdout, stderr } = await launch([...HARDHAT, "bridge:dev"], { [name]: port }).exited;
      expect({ code, stdout }).to.deep.equal({ code: 1, stdout: "" });
      expect(stderr).to.match(new RegExp(`^Error: .*ort ${port}\\b.*\\n$`));
    });
  }

  it("stops cleanly on Ctrl-C", async () => {
    expect(await devnet.interrupt()).to.include({ code: 0, stderr: "" });
  });
});

import { expect } from "chai";
import { BrowserProvider, JsonRpcProvider, parseEther, toQuantity, Wallet } from "ethers";

import { createLocalChain } from "../../src/simulator/local-chain";

const wallet = new Wallet(`0x${"11".repeat(32)}`);
const accounts = [{ privateKey: wallet.privateKey, balanceRpc: parseEther("100") }];
const TARGET = `0x${"aa".repeat(20)}`;
const STORE_CALLVALUE = "0x345f55";
const STORE_AND_RETURN_CALLDATA_SIZE = "0x365f55365f5260205ff3";
const REVERT = "0x5f5ffd";

for (const { name, options, oneCoinInEvm } of [
  { name: "Goliath", options: { chainId: 327, goliath: true }, oneCoinInEvm: 10n ** 8n },
  { name: "plain", options: { chainId: 1, goliath: false }, oneCoinInEvm: 10n ** 18n },
]) {
  describe(`A local ${name} chain`, () => {
    let chain, server, provider;

    beforeEach(async () => {
      chain = await createLocalChain({ ...options, accounts });
      server = await chain.listen(0);
      provider = new JsonRpcProvider(server.url, options.chainId, { staticNetwork: true, cacheTimeout: -1 });
    });

    afterEach(async () => {
      provider.destroy();
      await server.close();
    });

    it("has Hardhat's twenty accounts unless it is given others", async () => {
      const other = new BrowserProvider((await createLocalChain(options)).provider);
      const addresses = await other.send("eth_accounts", []);
      expect(addresses).to.have.length(20);
      expect(await other.getBalance(addresses[19])).to.equal(parseEther("10000"));
      expect(await provider.getBalance(wallet)).to.equal(parseEther("100"));
    });

    it("takes an unsigned send without a gas limit", async () => {
      await provider.send("hardhat_setCode", [TARGET, STORE_CALLVALUE]);
      const params = [{ from: wallet.address, to: TARGET, value: toQuantity(parseEther("1")) }];
      await chain.provider.request({ method: "eth_sendTransaction", params });
      expect(BigInt(await provider.getStorage(TARGET, 0))).to.equal(oneCoinInEvm);
      expect(await provider.getBalance(TARGET)).to.equal(parseEther("1"));
    });

    it("takes input beside data, and prefers it", async () => {
      await provider.send("hardhat_setCode", [TARGET, STORE_AND_RETURN_CALLDATA_SIZE]);
      for (const fields of [
        { input: "0x010203" },
        { input: "0x010203", data: "0x010203" },
        { input: "0x010203", data: "0x01" },
      ]) {
        const call = { from: wallet.address, to: TARGET, ...fields };
        expect(BigInt(await provider.send("eth_call", [call, "latest"]))).to.equal(3n);
        expect(BigInt(await provider.send("eth_estimateGas", [call]))).to.be.above(21_000n);
        const hash = await provider.send("eth_sendTransaction", [call]);
        expect((await provider.getTransaction(hash)).data).to.equal("0x010203");
      }
    });

    it("takes a signed send over HTTP, and lists its receipt with the block's", async () => {
      await provider.send("hardhat_setCode", [TARGET, STORE_CALLVALUE]);
      const receipt = await (
        await wallet.connect(provider).sendTransaction({ to: TARGET, value: parseEther("1") })
      ).wait();
      expect(BigInt(await provider.getStorage(TARGET, 0))).to.equal(oneCoinInEvm);
      expect(await provider.getBalance(wallet)).to.equal(parseEther("99") - receipt.fee);
      for (const block of ["latest", "0x1", receipt.blockHash]) {
        const receipts = await provider.send("eth_getBlockReceipts", [block]);
        expect(receipts.map(({ transactionHash }) => transactionHash)).to.deep.equal([receipt.hash]);
      }
      expect(await provider.send("eth_getBlockReceipts", ["0x9"])).to.equal(null);
    });

    it("answers a mined, reverted raw transaction with its hash", async () => {
      await provider.send("hardhat_setCode", [TARGET, REVERT]);
      const { hash } = await wallet.connect(provider).sendTransaction({ to: TARGET, gasLimit: 50_000 });
      expect((await provider.getTransactionReceipt(hash)).status).to.equal(0);
    });

    it("does not run its clock ahead when it mines fast", async () => {
      for (let block = 0; block < 100; block++) await chain.provider.request({ method: "evm_mine" });
      expect((await provider.getBlock("latest")).timestamp).to.be.at.most(Date.now() / 1000 + 2);
    });

    it("rejects a taken port with EADDRINUSE", async () => {
      const error = await chain.listen(Number(new URL(server.url).port)).catch((error) => error);
      expect(error.code).to.equal("EADDRINUSE");
    });
  });
}

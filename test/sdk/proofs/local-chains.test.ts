import { expect } from "chai";
import { concat, decodeRlp, id, JsonRpcProvider, parseEther, toQuantity, Wallet } from "ethers";

import { ChainKind } from "../../../src/sdk/chains";
import { getEvmProof, verifyEvmProof } from "../../../src/sdk/proofs";
import { createEvm } from "../../../src/simulator/hardhat2";
import { createLocalChain } from "../../../src/simulator/local-chain";
import { expectFailure, HttpReply, networkAt, proveAt, rpcError, TOPIC, useLoopbackNodes } from "./support";

const wallet = new Wallet(id("proofs"));
const balance = parseEther("10000");
/** Creation code that logs TOPIC: PUSH32 TOPIC, PUSH1 0, PUSH1 0, LOG1. */
const LOG_TOPIC = concat(["0x7f", TOPIC, "0x60006000a1"]);
const INVALID_OPCODE = "0xfe";

const sendLog = (provider) =>
  provider.request({
    method: "eth_sendTransaction",
    params: [{ from: wallet.address, data: LOG_TOPIC, gas: toQuantity(80_000) }],
  });

describe("proofs on local chains", () => {
  const serve = useLoopbackNodes();

  for (const [hardfork, headerFields] of [
    ["byzantium", 15],
    ["berlin", 15],
    ["london", 16],
    ["shanghai", 17],
    ["cancun", 20],
    ["prague", 21],
    ["osaka", 21],
  ]) {
    it(`proves a log under ${hardfork}'s header of ${headerFields} fields`, async () => {
      const evm = await createEvm({ chainId: 1, hardfork, accounts: [{ privateKey: wallet.privateKey, balance }] });
      const { url } = await serve((method, params) =>
        evm.request({ method, params }).catch(({ code, message }) => rpcError(200, code, message)),
      );
      const proof = await proveAt(url, await sendLog(evm), TOPIC);
      const block = await evm.request({ method: "eth_getBlockByNumber", params: ["latest", false] });

      expect(decodeRlp(proof.header_data)).to.have.length(headerFields);
      expect(await verifyEvmProof(proof, block.hash)).to.equal(true);
    });
  }

  for (const [name, kind, chainId] of [
    ["ethereum", ChainKind.Eth, 1],
    ["goliath", ChainKind.Goliath, 327],
  ]) {
    describe(`on ${name}`, () => {
      let chain;
      let server;
      let provider;

      before(async () => {
        const accounts = [{ privateKey: wallet.privateKey, balanceRpc: balance }];
        chain = await createLocalChain({ chainId, goliath: name === "goliath", accounts });
        server = await chain.listen(0);
        provider = new JsonRpcProvider(server.url, chainId, { staticNetwork: true, cacheTimeout: -1 });
      });

      after(async () => {
        provider.destroy();
        await server.close();
      });

      // Only this chain has a working URL, so a proof also shows that the right one was picked.
      const prove = (txHash, customRpcUrl?) => {
        const network = networkAt("http://127.0.0.1:0");
        return getEvmProof(
          txHash,
          TOPIC,
          kind,
          { ...network, [name]: { ...network[name], rpc: server.url } },
          customRpcUrl,
        );
      };

      for (const type of [0, 1, 2]) {
        it(`proves a signed transaction of type ${type}`, async () => {
          // With Goliath's base fee of 0, ethers would offer nothing for gas in a type-2 transaction.
          const { gasPrice } = await provider.getFeeData();
          const fees = type === 2 ? { maxFeePerGas: gasPrice, maxPriorityFeePerGas: gasPrice } : {};
          const { hash } = await wallet.connect(provider).sendTransaction({ type, data: LOG_TOPIC, ...fees });
          const { blockHash, contractAddress } = await provider.getTransactionReceipt(hash);
          const proof = await prove(hash);

          expect(proof.receipt_data[0]).to.equal(type || 0xf9);
          expect(decodeRlp(proof.log_entry_data)).to.eql([contractAddress.toLowerCase(), [TOPIC], "0x"]);
          expect(await verifyEvmProof(proof, blockHash)).to.equal(true);
        });
      }

      it("says that a transaction reverted, or is unknown", async () => {
        const signer = wallet.connect(provider);
        const failing = await signer.populateTransaction({ data: INVALID_OPCODE, gasLimit: 100_000 });
        const hash = await provider.send("eth_sendRawTransaction", [await signer.signTransaction(failing)]);

        await expectFailure(prove(hash), "LOG_NOT_FOUND", /reverted/);
        await expectFailure(prove(id("never sent")), "PROOF_NOT_READY");
      });

      it("falls back to single receipts in a block that holds more than a batch may", async () => {
        await provider.send("evm_setAutomine", [false]);
        const hashes = [];
        while (hashes.length < 130) hashes.push(await sendLog(chain.provider));
        await provider.send("evm_mine", []);
        await provider.send("evm_setAutomine", [true]);
        const gateway = await serve(async (method, params) => {
          if (method === "eth_getBlockReceipts") return rpcError(400, -32601, "Unsupported JSON-RPC method");
          const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
          const response = await fetch(server.url, { method: "POST", body });
          return new HttpReply(response.status, await response.text());
        });

        const proof = await prove(hashes[129], gateway.url);

        expect(proof.receipt_index).to.equal(129n);
        expect(gateway.count("eth_getTransactionReceipt")).to.be.at.least(130);
        expect(await verifyEvmProof(proof, (await provider.getBlock("latest")).hash)).to.equal(true);
        expect(await prove(hashes[129])).to.eql(proof);
      });
    });
  }
});

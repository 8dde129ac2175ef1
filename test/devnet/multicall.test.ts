import { expect } from "chai";
import { BrowserProvider, Contract, Interface, parseEther, Wallet, ZeroHash } from "ethers";
import { createPublicClient, erc20Abi, formatTransactionRequest, http, multicall3Abi } from "viem";
import { mainnet } from "viem/chains";

import { bridgeLockAbi, goliath } from "../../src";
import { startBridgeChains } from "../../src/devnet/chains";
import { multicall3 } from "../../src/devnet/multicall.generated";

const CALLS = "(address target, bytes callData)[] calls";
const RESULTS = "(bool success, bytes returnData)[] returnData";
const PUBLIC_INTERFACE = [
  `aggregate(${CALLS}) payable returns (uint256 blockNumber, bytes[] returnData)`,
  `aggregate3((address target, bool allowFailure, bytes callData)[] calls) payable returns (${RESULTS})`,
  `aggregate3Value((address target, bool allowFailure, uint256 value, bytes callData)[] calls) payable returns (${RESULTS})`,
  `blockAndAggregate(${CALLS}) payable returns (uint256 blockNumber, bytes32 blockHash, ${RESULTS})`,
  "getBasefee() view returns (uint256 basefee)",
  "getBlockHash(uint256 blockNumber) view returns (bytes32 blockHash)",
  "getBlockNumber() view returns (uint256 blockNumber)",
  "getChainId() view returns (uint256 chainid)",
  "getCurrentBlockCoinbase() view returns (address coinbase)",
  "getCurrentBlockDifficulty() view returns (uint256 difficulty)",
  "getCurrentBlockGasLimit() view returns (uint256 gaslimit)",
  "getCurrentBlockTimestamp() view returns (uint256 timestamp)",
  "getEthBalance(address addr) view returns (uint256 balance)",
  "getLastBlockHash() view returns (bytes32 blockHash)",
  `tryAggregate(bool requireSuccess, ${CALLS}) payable returns (${RESULTS})`,
  `tryBlockAndAggregate(bool requireSuccess, ${CALLS}) payable returns (uint256 blockNumber, bytes32 blockHash, ${RESULTS})`,
];

describe("the devnet's Multicall3", () => {
  let chains;
  before(async () => (chains = await startBridgeChains()));
  after(() => chains.close());

  /** A viem client over HTTP, and the methods that it has sent. */
  function connect(side, batch) {
    const methods = [];
    const onFetchRequest = async (request) => void methods.push((await request.clone().json()).method);
    const transport = http(chains.deployment[side].rpc, { onFetchRequest });
    const chain = side === "goliath" ? goliath : mainnet;
    return { client: createPublicClient({ chain, transport, batch: { multicall: batch } }), methods };
  }

  it("has the public interface, and every function that viem calls", () => {
    const ours = new Interface(multicall3.abi);
    expect(ours.format()).to.have.members(PUBLIC_INTERFACE.map((declaration) => `function ${declaration}`));
    const types = (outputs) => outputs.map((output) => output.format());
    new Interface(multicall3Abi).forEachFunction(({ selector, outputs }) =>
      expect(types(ours.getFunction(selector).outputs)).to.deep.equal(types(outputs)),
    );
  });

  for (const side of ["ethereum", "goliath"]) {
    it(`answers viem's batched reads on ${side} in one request, and fails only the read that reverts`, async () => {
      const { client, methods } = connect(side, true);
      const { bridge, tokens } = chains.deployment[side];
      const [decimals, threshold, missing] = await Promise.allSettled([
        client.readContract({ address: tokens.USDC, abi: erc20Abi, functionName: "decimals" }),
        client.readContract({ address: bridge, abi: bridgeLockAbi, functionName: "threshold" }),
        client.readContract({ address: tokens.USDC, abi: bridgeLockAbi, functionName: "threshold" }),
      ]);
      expect([decimals, threshold]).to.deep.equal([6, 1].map((value) => ({ status: "fulfilled", value })));
      expect(missing.status).to.equal("rejected");
      expect(methods).to.deep.equal(["eth_call"]);
    });
  }

  it("gives viem Goliath's balances in 18 decimals, whether or not `batch.multicall` is on", async () => {
    const { address } = chains.accounts[1];
    expect(await connect("goliath", true).client.getBalance({ address })).to.equal(parseEther("1000000"));
    // Without our formatter it is tinyxcn, as the contract itself has it.
    const bare = createPublicClient({
      chain: { ...goliath, formatters: undefined },
      transport: http(chains.deployment.goliath.rpc),
      batch: { multicall: true },
    });
    expect(await bare.getBalance({ address })).to.equal(1_000_000n * 10n ** 8n);

    const { client, methods } = connect("goliath", false);
    expect(await client.getBalance({ address })).to.equal(parseEther("1000000"));
    const { USDC, ETH } = chains.deployment.goliath.tokens;
    const contracts = [USDC, ETH].map((token) => ({ address: token, abi: erc20Abi, functionName: "decimals" }));
    expect(await client.multicall({ contracts, allowFailure: false })).to.deep.equal([6, 18]);
    expect(methods).to.deep.equal(["eth_getBalance", "eth_call"]);
  });

  it("formats every other request on Goliath as viem does", () => {
    const { address } = chains.accounts[0];
    const common = { to: address, data: "0x12", value: 10n ** 18n, gas: 21_000n, nonce: 0, unknown: 1 };
    for (const request of [
      {},
      { ...common, account: { address }, type: "legacy", gasPrice: 0n },
      { ...common, from: address, type: "eip1559", maxFeePerGas: 255n, maxPriorityFeePerGas: 1n, accessList: [] },
    ]) {
      expect(goliath.formatters.transactionRequest.format(request, "call")).to.deep.equal(
        formatTransactionRequest(request),
      );
    }
  });

  it("serves the older forms and passes value on", async () => {
    const provider = new BrowserProvider(chains.ethereum.provider, undefined, { cacheTimeout: -1 });
    const signer = new Wallet(chains.accounts[0].privateKey, provider);
    const multicall = new Contract(mainnet.contracts.multicall3.address, multicall3.abi, signer);
    const good = [multicall.target, multicall.interface.encodeFunctionData("getChainId")];
    const bad = [multicall.target, "0xdeadbeef"];

    expect((await multicall.aggregate.staticCall([good])).returnData.map(BigInt)).to.deep.equal([1n]);
    expect((await multicall.blockAndAggregate.staticCall([good])).blockHash).to.equal(ZeroHash);
    const results = await multicall.tryAggregate.staticCall(false, [bad, good]);
    expect(results.map(({ success }) => success)).to.deep.equal([false, true]);
    await expect(multicall.aggregate.staticCall([bad])).to.be.rejectedWith("Multicall3: call failed");

    const payee = Wallet.createRandom().address;
    const payment = [[payee, false, 5, "0x"]];
    await expect(multicall.aggregate3Value(payment, { value: 6 })).to.be.rejectedWith("Multicall3: value mismatch");
    await multicall.aggregate3Value(payment, { value: 5 });
    expect(await multicall.getEthBalance(payee)).to.equal(5n);
  });
});

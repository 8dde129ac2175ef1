import { expect } from "chai";
import { BrowserProvider, Interface, parseEther, toQuantity, Wallet, ZeroAddress } from "ethers";
import { createClient, createWalletClient, custom, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";

import { createBridge, ERC20_ABI, toViemChains } from "../../../src";
import { erc20, Eth, failure, Goliath, LOCK, MINT, ON_ETH, ON_GOLIATH, stayOnLoopback, useServers } from "../support";
import { actionsOn, injectedWallet, nodeOf, PATIENCE, proxyTo, SUITE_TIMEOUT_MS, useDevnet } from "../transfer/support";
import { browserWalletOn } from "./browser-wallet";

const [ETH, USDC, XCN] = [`eth:${ZeroAddress}`, `eth:${ON_ETH.USDC}`, `goliath:${ZeroAddress}`];
const XCN_AMOUNT = parseEther("6000");

describe("transfer with a wallet that is not to be trusted", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet();
  const serve = useServers();
  const { run, bridgeIn, balanceOf, onEthereum, onGoliath, askEthereum } = actionsOn(devnet);
  before(bridgeIn);

  const send = (signer, token, amount, { bridge = devnet.bridge, ...options } = {}) => {
    const recipient = `${token.startsWith("eth") ? "goliath" : "eth"}:${Wallet.createRandom().address}`;
    return bridge.send({ signer, token, amount, recipient, ...PATIENCE, ...options });
  };

  const browserWallet = (options) => browserWalletOn(devnet, options);

  describe("its chain", () => {
    it("sends nothing if the user changes network between signing an intent and sending", async () => {
      const wallet = browserWallet({ keys: [1], side: "goliath" });
      const onProgress = ({ step }) => step === "sending" && (wallet.side = "ethereum");
      const { details } = await failure(
        run(wallet, XCN, XCN_AMOUNT, { useIntent: true, onProgress, ...PATIENCE }),
        "WRONG_CHAIN",
      );
      expect([wallet.sent, details]).to.eql([[], { chainId: 327 }]);
      expect(await balanceOf("ethereum", ZeroAddress, MINT)).to.equal(0n);
    });

    it("checks it before every prompt, with every kind of signer", async () => {
      const adapters = [
        (wallet) => wallet,
        (wallet) => new BrowserProvider(wallet).getSigner(),
        (wallet) => createWalletClient({ transport: custom(wallet) }),
      ];
      for (const adapt of adapters) {
        for (const [at, prompts] of [
          ["approving", 0],
          ["approved", 1],
        ]) {
          await erc20(ON_ETH.USDC, onEthereum(1)).approve(LOCK, 0);
          const wallet = browserWallet({ keys: [1] });
          const onProgress = ({ step }) => step === at && (wallet.side = "goliath");
          await failure(send(await adapt(wallet), USDC, 5n, { onProgress }), "WRONG_CHAIN");
          expect(wallet.sent).to.have.length(prompts);
        }
      }
      const wallet = browserWallet({ keys: [1], side: "goliath" });
      const onProgress = ({ step }) => step === "signing" && (wallet.side = "ethereum");
      await failure(send(wallet, XCN, XCN_AMOUNT, { useIntent: true, onProgress }), "WRONG_CHAIN");
      expect(wallet.asked).to.not.include("eth_signTypedData_v4");
    });

    it("offers to switch, and to add Goliath with the network's own URL", async () => {
      const { ethereum } = toViemChains(devnet.description);
      const adapters = [
        (wallet) => wallet,
        (wallet) => new BrowserProvider(wallet).getSigner(),
        (wallet) => createWalletClient({ chain: ethereum, transport: custom(wallet) }),
      ];
      for (const adapt of adapters) {
        const wallet = browserWallet({ keys: [2], known: ["ethereum"] });
        await send(await adapt(wallet), XCN, XCN_AMOUNT);
        expect(wallet.sent.map(({ side }) => side)).to.eql(["goliath"]);
        expect(wallet.added).to.deep.include({ chainId: "0x147", rpcUrls: [devnet.description.goliath.rpc] });
      }
    });

    it("sends nothing if the user will not switch, the wallet only says that it has, or the caller forbids it", async () => {
      const answering = (answer) =>
        browserWallet({
          keys: [2],
          intercept: ({ method }, usual) => (method === "wallet_switchEthereumChain" ? answer() : usual()),
        });
      const wallets = [
        answering(() => Promise.reject({ code: 4001 })),
        answering(() => null),
        browserWallet({ keys: [2] }),
      ];
      await Promise.all(
        wallets.map((wallet, i) => failure(send(wallet, XCN, XCN_AMOUNT, { switchChain: i < 2 }), "WRONG_CHAIN")),
      );
      expect(wallets.flatMap(({ sent }) => sent)).to.eql([]);
      expect(wallets[2].asked).to.not.include("wallet_switchEthereumChain");
    });

    it("reads a chain id and a height in decimal", async () => {
      const intercept = async ({ method }, usual) =>
        ["eth_chainId", "eth_blockNumber"].includes(method) ? String(Number(await usual())) : usual();
      const { operation } = await run(
        browserWallet({ keys: [2], side: "goliath", intercept }),
        XCN,
        XCN_AMOUNT,
        PATIENCE,
      );
      expect(operation.status).to.equal("COMPLETED");
    });
  });

  describe("its account", () => {
    async function wagmiClient(wallet, account) {
      const { createConfig, injected } = await import("wagmi");
      const { connect, getConnectorClient } = await import("wagmi/actions");
      const { ethereum } = toViemChains(devnet.description);
      // wagmi's connector looks for its provider only in a browser.
      const connector = (context) => ({ ...injected()(context), getProvider: async () => wallet });
      const config = createConfig({ chains: [ethereum], transports: { 1: http() }, storage: null });
      await connect(config, { connector });
      return getConnectorClient(config, { account });
    }

    it("pays from the account of wagmi's client, and not from the wallet's first", async () => {
      const wallet = browserWallet({ keys: [3, 4] });
      const { operation } = await run(await wagmiClient(wallet, onEthereum(4).address), ETH, 7n, PATIENCE);
      expect([wallet.sent[0].from, operation.sender]).to.eql([onEthereum(4).address, onEthereum(4).address]);
    });

    it("sends nothing from another account once the wallet has left the client's", async () => {
      const wallet = browserWallet({ keys: [4] });
      const signers = [await wagmiClient(wallet), await new BrowserProvider(wallet).getSigner()];
      wallet.keys = [3];
      for (const signer of signers) await failure(run(signer, ETH, 7n, PATIENCE), "WRONG_ACCOUNT");
      expect(wallet.sent).to.eql([]);
    });

    it("sends nothing if the user changes account after the approval", async () => {
      const wallet = browserWallet({ keys: [3] });
      const onProgress = ({ step }) => step === "approved" && (wallet.keys = [4]);
      await failure(run(wallet, USDC, 7n, { onProgress, ...PATIENCE }), "WRONG_ACCOUNT");
      expect(wallet.sent).to.have.length(1);
    });

    it("says so if the wallet sends from another account, or changes the transfer, all the same", async () => {
      const tampering = (change) =>
        injectedWallet(onEthereum(3), async ({ method, params }, usual) => {
          if (method !== "eth_sendTransaction") return usual();
          const { to, data, value } = params[0];
          return (await change({ to, data, value })).hash;
        });
      const fromOther = tampering((transaction) => onEthereum(4).sendTransaction(transaction));
      const toOther = tampering(({ value }) =>
        onEthereum(3).sendTransaction({
          to: LOCK,
          value,
          data: new Interface(["function depositNative(address)"]).encodeFunctionData("depositNative", [
            onEthereum(3).address,
          ]),
        }),
      );
      for (const [wallet, code] of [
        [fromOther, "WRONG_ACCOUNT"],
        [toOther, "WALLET_FAILED"],
      ]) {
        const { details } = await failure(run(wallet, ETH, 7n, PATIENCE), code);
        expect(details).to.have.keys("strayTxHash", "mayHaveBeenSent");
      }
    });

    it("signs with the key of a viem client that has no actions", async () => {
      const client = createClient({
        account: privateKeyToAccount(devnet.keyOf(5)),
        transport: http(devnet.description.goliath.rpc),
      });
      const { to } = await run(client, XCN, XCN_AMOUNT, { useIntent: true, ...PATIENCE });
      expect(await balanceOf("ethereum", ON_ETH.XCN, to)).to.equal(parseEther("5000"));
    });
  });

  describe("its answers", () => {
    const sendingWith = (answer, index = 1) =>
      injectedWallet(onEthereum(index), (request, usual) =>
        request.method === "eth_sendTransaction" ? answer(usual, request) : usual(),
      );

    it("takes WalletConnect's code 5000 for a refusal, after which there is nothing to resume", async () => {
      const wallet = sendingWith(() => Promise.reject({ code: 5000, message: "No" }));
      expect((await failure(run(wallet, ETH, 1n), "USER_REJECTED")).details).to.eql({});
    });

    it("prompts once when the wallet fails, though viem would try again", async () => {
      let prompts = 0;
      const wallet = sendingWith(() => (prompts++, Promise.reject({ code: -32603, message: "Internal error" })));
      const { details } = await failure(run(createClient({ transport: custom(wallet) }), ETH, 1n), "WALLET_FAILED");
      expect([prompts, details.mayHaveBeenSent]).to.eql([1, true]);
    });

    it("asks once and keeps the first answer, though viem's wallet client would ask again under another method's name", async () => {
      for (const [message, code, details] of [
        ["User canceled", "USER_REJECTED", []],
        ["Request expired", "WALLET_FAILED", ["mayHaveBeenSent", "ticket"]],
      ]) {
        const asked = [];
        const wallet = injectedWallet(onEthereum(1), ({ method }, usual) => {
          if (!/send/.test(method)) return usual();
          asked.push(method);
          throw method === "eth_sendTransaction" ? { code: -32000, message } : { code: 4200, message: "Unsupported" };
        });
        const error = await failure(run(createWalletClient({ transport: custom(wallet) }), ETH, 2n), code);
        expect([asked, Object.keys(error.details)]).to.eql([["eth_sendTransaction"], details]);
      }
    });

    it("gives a ticket that finds the transfer when the wallet sends and then fails", async () => {
      const wallet = sendingWith(async (usual) => (await usual(), Promise.reject(new Error("Request expired"))));
      const { details } = await failure(run(wallet, ETH, 21n), "WALLET_FAILED");
      expect((await devnet.bridge.resume(details, PATIENCE)).operation.outputAmount).to.equal("21");
    });

    it("finds the transfer of a wallet that sends and never answers", async () => {
      const wallet = sendingWith(async (usual) => (await usual(), new Promise(() => {})));
      expect((await run(wallet, ETH, 22n, PATIENCE)).operation.outputAmount).to.equal("22");
    });

    it("stops if the user edits the approval to less than the transfer", async () => {
      const approve = new Interface(ERC20_ABI).encodeFunctionData("approve", [LOCK, 3n]);
      const wallet = sendingWith(
        async (_usual, { params }) => (await onEthereum(2).sendTransaction({ to: params[0].to, data: approve })).hash,
        2,
      );
      await failure(run(wallet, USDC, 9n, PATIENCE), "INSUFFICIENT_ALLOWANCE", /approved 3 base units/);
    });

    it("posts a signature that ends in 0 or 1 as one that ends in 27 or 28", async () => {
      const wallet = injectedWallet(onGoliath(4), async ({ method }, usual) =>
        method === "eth_signTypedData_v4" ? (await usual()).replace(/1b$/, "00").replace(/1c$/, "01") : usual(),
      );
      const { url, requests } = await serve(proxyTo(devnet.description.api, () => {}));
      await send(wallet, XCN, XCN_AMOUNT, {
        useIntent: true,
        bridge: createBridge({ network: devnet.description, apiUrl: url }),
      });
      expect(requests.find(({ body }) => body?.signature).body.signature).to.match(/1[bc]$/);
    });

    it("names the way forward for a wallet that serves no reads, which then works", async () => {
      const served = ["eth_accounts", "eth_chainId", "eth_sendTransaction"];
      const wallet = injectedWallet(onEthereum(5), ({ method }, usual) =>
        served.includes(method) ? usual() : Promise.reject({ code: 4200, message: "Method not supported" }),
      );
      await failure(run(wallet, USDC, 8n), "DEPLOYMENT_MISMATCH", /trustWalletNode: true/);
      expect(wallet.sent).to.eql([]);
      const { to } = await run(wallet, USDC, 8n, { trustWalletNode: true, ...PATIENCE });
      expect(await balanceOf("goliath", ON_GOLIATH.USDC, to)).to.equal(8n);
    });

    it("takes the caller's word for the account of a wallet that lists none, and no one's for its chain", async () => {
      const serving = (...served) =>
        injectedWallet(onEthereum(5), ({ method }, usual) =>
          served.includes(method) ? usual() : Promise.reject(new Error("Method not supported")),
        );
      const options = { sender: onEthereum(5).address, trustWalletNode: true };
      await send(serving("eth_chainId", "eth_sendTransaction"), ETH, 8n, options);
      await failure(
        send(serving("eth_sendTransaction"), ETH, 8n, options),
        "WALLET_FAILED",
        /which chain.*createEvmBuilder/,
      );
    });

    it("needs nothing more for a wallet with no blocks where the network is no copy of another", async () => {
      const wallet = injectedWallet(onEthereum(5), ({ method }, usual) =>
        /block/i.test(method) ? Promise.reject(new Error("Method not supported")) : usual(),
      );
      // The public hosts are played by the devnet.
      const { api, ethereum, goliath } = devnet.description;
      const hosts = { "ethereum-rpc.publicnode.com": ethereum.rpc, "rpc.goliath.net": goliath.rpc };
      const usualFetch = globalThis.fetch;
      globalThis.fetch = (url, init) => usualFetch(hosts[new URL(url).host] ?? url, init);
      const bridge = createBridge({ network: "mainnet", apiUrl: api });
      await send(wallet, ETH, 8n, { bridge }).finally(() => (globalThis.fetch = usualFetch));
      expect(wallet.sent).to.have.length(1);
    });
  });

  describe("its gas money", () => {
    async function holderOfUsdc(gasUnits) {
      const signer = devnet.signerOn("ethereum", Wallet.createRandom().privateKey);
      await erc20(ON_ETH.USDC, onEthereum(5)).transfer(signer.address, 10n);
      const { maxFeePerGas } = await devnet.providers.ethereum.getFeeData();
      await askEthereum("hardhat_setBalance", signer.address, toQuantity(gasUnits * maxFeePerGas));
      return signer;
    }

    it("refuses before the approval if it covers only that", async () => {
      const signer = await holderOfUsdc(70_000n);
      for (const each of [signer, injectedWallet(signer)])
        await failure(run(each, USDC, 10n, PATIENCE), "INSUFFICIENT_BALANCE", /gas/);
      expect(await signer.getNonce()).to.equal(0);
    });

    it("refuses before the intent's signature if the XCN leaves none for gas", async () => {
      const signer = devnet.signerOn("goliath", Wallet.createRandom().privateKey);
      const { gasPrice } = await devnet.providers.goliath.getFeeData();
      await onGoliath(5).sendTransaction({ to: signer.address, value: XCN_AMOUNT + 30_000n * gasPrice });
      const steps = [];
      const options = { useIntent: true, onProgress: ({ step }) => steps.push(step) };
      await failure(send(injectedWallet(signer), XCN, XCN_AMOUNT, options), "INSUFFICIENT_BALANCE", /gas/);
      expect(steps).to.eql(["validated"]);

      const amount = await devnet.bridge.getMaxAmount({
        token: XCN,
        sourceChain: Goliath,
        destChain: Eth,
        sender: signer.address,
      });
      expect((await send(injectedWallet(signer), XCN, amount, options)).amount).to.equal(String(amount));
    });

    it("sends if it covers both", async () => {
      const signer = await holderOfUsdc(225_000n);
      await send(injectedWallet(signer), USDC, 10n);
      expect(await signer.getNonce()).to.equal(2);
    });

    it("leaves it to a wallet whose gas someone else pays", async () => {
      for (const [gasUnits, options] of [
        [0n, {}],
        [1n, { isGasSponsored: true }],
      ]) {
        const signer = await holderOfUsdc(gasUnits);
        const wallet = injectedWallet(signer, async ({ method }, usual) => {
          if (method === "eth_sendTransaction")
            await askEthereum("hardhat_setBalance", signer.address, toQuantity(parseEther("1")));
          return usual();
        });
        await send(wallet, USDC, 10n, options);
        expect(wallet.sent).to.have.length(2);
      }
    });
  });

  describe("and a node that is behind", () => {
    /** A node whose state is that of the block at `freeze()`, for the next `reads` reads of it that `isStale` picks. */
    async function trailingNode(reads, isStale = () => true) {
      let [frozen, left] = [undefined, 0];
      const { url } = await serve(
        nodeOf(devnet.chains.ethereum, ({ method, params }, usual) => {
          const blockAt = {
            eth_call: 1,
            eth_estimateGas: 1,
            eth_getBalance: 1,
            eth_getTransactionCount: 1,
            eth_getBlockByNumber: 0,
          }[method];
          if (blockAt === undefined || left === 0 || !isStale(method)) return usual();
          left--;
          if (Number(params[blockAt]) > Number(frozen)) throw new Error("header not found");
          return /^0x/.test(params[blockAt]) ? usual() : usual(Object.assign([...params], { [blockAt]: frozen }));
        }),
      );
      const freeze = async () => void ([frozen, left] = [await askEthereum("eth_blockNumber"), reads]);
      return {
        freeze,
        bridge: createBridge({ network: devnet.description, rpcUrls: { [Eth]: url } }),
        left: () => left,
      };
    }

    it("waits for a node whose state trails the approval's receipt", async () => {
      const { bridge, freeze, left } = await trailingNode(4, (method) => method === "eth_estimateGas");
      let prompts = 0;
      const wallet = injectedWallet(onEthereum(0), async ({ method }, usual) => {
        if (method === "eth_sendTransaction" && prompts++ === 0) await freeze();
        return usual();
      });
      const { approvals } = await run(wallet, USDC, 11n, { bridge, ...PATIENCE });
      expect([approvals, left()]).to.eql([[11n], 0]);
    });

    it("does not take an allowance that its last transfer has used for one that stands", async () => {
      const { bridge, freeze } = await trailingNode(3, (method) => method === "eth_call" && isSecond);
      let isSecond = false;
      let prompts = 0;
      const wallet = injectedWallet(onEthereum(0), async ({ method }, usual) => {
        if (method === "eth_sendTransaction" && ++prompts === 2) await freeze();
        return usual();
      });
      await run(wallet, USDC, 12n, { bridge, ...PATIENCE });
      const onProgress = ({ step }) => (isSecond ||= step === "validated");
      expect((await run(wallet, USDC, 12n, { bridge, onProgress, ...PATIENCE })).approvals).to.eql([12n]);
    });

    it("does not sign one nonce twice for a node whose count trails", async () => {
      const { bridge, freeze } = await trailingNode(5, (method) => method === "eth_getTransactionCount");
      await freeze();
      const signer = new Wallet(devnet.keyOf(0));
      const tickets = [await send(signer, ETH, 13n, { bridge }), await send(signer, ETH, 13n, { bridge })];
      expect(tickets[1].nonce).to.equal(tickets[0].nonce + 1);
    });
  });
});

import { expect } from "chai";
import { id, parseEther, Wallet, ZeroAddress } from "ethers";

import { createBridge } from "../../../src";
import { Eth, failure, Goliath, ON_ETH, ON_GOLIATH, stayOnLoopback, useServers } from "../support";
import { actionsOn, asPublicServer, injectedWallet, proxyTo, SUITE_TIMEOUT_MS, useDevnet } from "./support";

const XCN_AMOUNT = parseEther("6000");

describe('transfer as "mainnet", with its three URLs on the devnet', function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet();
  const serve = useServers();
  const { run, bridgeIn, balanceOf, onEthereum, onGoliath } = actionsOn(devnet);
  before(bridgeIn);

  async function publicBridge(change = () => {}) {
    const { api, ethereum, goliath } = devnet.description;
    const { url, requests } = await serve(proxyTo(api, (...args) => asPublicServer(...args) ?? change(...args)));
    const rpcUrls = { [Eth]: ethereum.rpc, [Goliath]: goliath.rpc };
    return { requests, bridge: createBridge({ network: "mainnet", rpcUrls, apiUrl: url }) };
  }

  it("uses the short forms in both directions", async () => {
    const { bridge } = await publicBridge();
    const wallets = [injectedWallet(onEthereum(1)), injectedWallet(onGoliath(0))];
    const [there, back] = await Promise.all([
      run(wallets[0], `eth:${ZeroAddress}`, 7n, { bridge }),
      run(wallets[1], `goliath:${ON_GOLIATH.ETH}`, parseEther("0.01"), { bridge }),
    ]);
    const names = ["depositNative(address)", "burn(address,uint256,address,uint64)"];
    expect(wallets.map(({ sent }) => sent.at(-1).data.slice(0, 10))).to.eql(names.map((name) => id(name).slice(0, 10)));
    expect(await balanceOf("goliath", ON_GOLIATH.ETH, there.to)).to.equal(7n);
    expect(await balanceOf("ethereum", ZeroAddress, back.to)).to.equal(parseEther("0.007"));
  });

  it("withdraws XCN by intent, and binds until the API has heard", async () => {
    let binds = 0;
    const { bridge } = await publicBridge((route) =>
      route === "bind-origin" && ++binds < 3 ? { status: 502, body: "" } : undefined,
    );
    const { to, steps } = await run(onGoliath(3), `goliath:${ZeroAddress}`, XCN_AMOUNT + 5n, { bridge });
    expect([binds, steps[1]]).to.eql([3, "signing"]);
    expect(await balanceOf("ethereum", ON_ETH.XCN, to)).to.equal(parseEther("5000"));
  });

  it("binds the intent even if it is aborted as the XCN leaves", async () => {
    const { bridge, requests } = await publicBridge();
    const controller = new AbortController();
    const options = {
      bridge,
      signal: controller.signal,
      onProgress: ({ step }) => step === "sent" && controller.abort(),
    };
    const { details } = await failure(run(onGoliath(5), `goliath:${ZeroAddress}`, XCN_AMOUNT, options), "ABORTED");
    const { ticket, ...binding } = details;
    expect(ticket.intent).to.include({ id: binding.intentId, boundTo: binding.originTxHash });
    expect(requests.at(-1).body).to.eql({ ...binding, senderAddress: onGoliath(5).address });
  });

  it("finds and binds the XCN of a wallet whose answer was lost, though it leaves no log", async () => {
    const { bridge, requests } = await publicBridge();
    const wallet = injectedWallet(onGoliath(2), async ({ method }, usual) => {
      const answer = await usual();
      if (method === "eth_sendTransaction") throw new Error("Request expired");
      return answer;
    });
    const { details } = await failure(run(wallet, `goliath:${ZeroAddress}`, XCN_AMOUNT, { bridge }), "WALLET_FAILED");
    const { originTxHash } = await bridge.resume(details);
    expect(requests.flatMap(({ body }) => body?.originTxHash ?? [])).to.eql([originTxHash]);
  });

  it("sends no XCN when the server does not list its intent routes", async () => {
    const { bridge } = await publicBridge(
      (route, { body }) => void (route === "" && delete body.endpoints.xcnWithdrawBindOrigin),
    );
    const wallet = injectedWallet(onGoliath(3));
    await failure(run(wallet, `goliath:${ZeroAddress}`, XCN_AMOUNT, { bridge }), "BRIDGE_UNHEALTHY", /XCN withdrawals/);
    expect(wallet.sent).to.eql([]);
  });

  it("estimates gas with the value", async () => {
    // The public server names a wallet, and on Goliath a first payment to an address needs 800,000 gas.
    const fresh = Wallet.createRandom().address;
    const { bridge } = await publicBridge(
      (route, { body }) => void (route === "xcn-withdraw-intent" && (body.relayerWalletAddress = fresh)),
    );
    const controller = new AbortController();
    const options = {
      bridge,
      signal: controller.signal,
      onProgress: ({ step }) => step === "mined" && controller.abort(),
    };
    const { details } = await failure(
      run(onGoliath(4), `goliath:${ZeroAddress}`, XCN_AMOUNT + parseEther("2"), options),
      "ABORTED",
    );
    expect(details).to.include.keys("originTxHash", "intentId");
    expect(await balanceOf("goliath", ZeroAddress, fresh)).to.equal(parseEther("6002"));
  });
});

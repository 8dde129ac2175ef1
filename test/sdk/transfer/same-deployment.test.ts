import { expect } from "chai";
import { id, Wallet, ZeroAddress } from "ethers";

import { createBridge } from "../../../src";
import { startBridgeChains } from "../../../src/devnet/chains";
import { ALICE, Eth, failure, Goliath, providerOf, stayOnLoopback, useServers } from "../support";
import { actionsOn, asPublicServer, injectedWallet, proxyTo, SUITE_TIMEOUT_MS, useDevnet } from "./support";

describe("transfer beside another chain with the same ids and addresses", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet();
  const serve = useServers();
  const { run, onEthereum } = actionsOn(devnet);

  let other;
  before(async () => {
    other = await startBridgeChains();
    // Like mainnet beside a devnet, it is far higher.
    for (const side of ["ethereum", "goliath"])
      await other[side].provider.request({ method: "hardhat_mine", params: ["0x1000"] });
  });
  after(() => other.close());

  it("refuses an API, a node or a wallet that belongs to the other", async () => {
    const { description } = devnet;
    const provider = providerOf(other.deployment.ethereum);
    const wallets = [injectedWallet(onEthereum(5)), injectedWallet(new Wallet(devnet.keyOf(5), provider))];
    const attempt = (wallet, config) =>
      run(wallet, `eth:${ZeroAddress}`, 1n, { bridge: createBridge({ network: description, ...config }) });
    const { url: publicApi } = await serve(proxyTo(description.api, asPublicServer));
    const rpcUrls = { [Eth]: other.deployment.ethereum.rpc, [Goliath]: other.deployment.goliath.rpc };

    await Promise.all([
      failure(attempt(wallets[1], { rpcUrls }), "DEPLOYMENT_MISMATCH", /API and the RPC URL for ethereum/),
      failure(attempt(wallets[0], { rpcUrls: { [Goliath]: rpcUrls[Goliath] } }), "DEPLOYMENT_MISMATCH", /for goliath/),
      failure(attempt(wallets[1], {}), "DEPLOYMENT_MISMATCH", /wallet's node/),
      failure(attempt(wallets[0], { apiUrl: publicApi }), "DEPLOYMENT_MISMATCH", /names no bridge/),
      failure(
        attempt(wallets[1], { network: "mainnet", rpcUrls, apiUrl: publicApi }),
        "DEPLOYMENT_MISMATCH",
        /at block/,
      ),
      failure(
        attempt(wallets[0], { rpcUrls: { [Goliath]: description.ethereum.rpc } }),
        "DEPLOYMENT_MISMATCH",
        /not 327/,
      ),
    ]).finally(() => provider.destroy());
    expect(wallets.flatMap(({ sent }) => sent)).to.eql([]);
  });

  it("refuses an API of another bridge, or an unhealthy one, and lets a reorg pass", async () => {
    const wallet = injectedWallet(onEthereum(5));
    async function withHealth(change) {
      const { url } = await serve(
        proxyTo(devnet.description.api, (route, reply) => void (route === "health" && change(reply))),
      );
      return run(wallet, `eth:${ZeroAddress}`, 1n, {
        bridge: createBridge({ network: devnet.description, apiUrl: url }),
      });
    }
    const sicken = (reply) =>
      Object.assign(reply, { status: 503, body: { ...reply.body, status: "unhealthy", problems: ["No gas"] } });
    let reports = 0;
    const orphanOnce = ({ body }) => reports++ === 0 && (body.chains.ethereum.lastProcessedBlockHash = id("an orphan"));

    await Promise.all([
      failure(
        withHealth(({ body }) => (body.chains.goliath.bridge = ALICE)),
        "DEPLOYMENT_MISMATCH",
        new RegExp(ALICE),
      ),
      failure(withHealth(sicken), "BRIDGE_UNHEALTHY", /No gas/),
      withHealth(orphanOnce),
    ]);
    expect(reports, "health reports read past the orphan").to.be.at.least(2);
    expect(wallet.sent).to.have.length(1);
  });
});

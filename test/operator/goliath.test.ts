import { readdirSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";

import { makeRealistic } from "../../src/devnet/nodes";
import { byHand } from "./by-hand";
import { revertAfterEach, startProject, stranger } from "./support";

const QUICK = { blockMs: 30, mirrorLagMs: 45, rateLimits: false };

describe("the commands on Goliath as it is", () => {
  let project, hand;
  before(async () => {
    project = await startProject();
    hand = byHand(project);
  });
  afterEach(() => makeRealistic(project.chains.goliath, false));
  revertAfterEach(() => project);
  after(() => project.close());

  const balanceOf = ({ address }) => project.providers.goliath.getBalance(address);

  it("retry a hold of XCN for an account that does not exist yet", async () => {
    const recipient = stranger("new recipient");
    await project.bridges.goliath.setDelays(0, 0);
    await project.bridges.goliath.setRateLimit(0, ZeroAddress, 0, 1);
    const sent = await hand.cross("ethereum", "XCN", parseEther("3"), { recipient: recipient.address });
    await makeRealistic(project.chains.goliath, QUICK);
    expect((await project.json("bridge:retry", { transfer: sent.hash })).status).to.equal("sent");
    expect(await balanceOf(recipient)).to.equal(parseEther("3"));
  });

  it("collect fees for a treasury that does not exist yet", async () => {
    const treasury = stranger("new treasury");
    await project.bridges.goliath.setTreasury(treasury.address);
    await hand.cross("ethereum", "XCN", parseEther("6000"));
    await hand.send("goliath", "XCN", parseEther("6000"), { fee: parseEther("1000") });
    await makeRealistic(project.chains.goliath, QUICK);
    await project.json("bridge:collect-fees", { chain: "goliath" });
    expect(await balanceOf(treasury)).to.equal(parseEther("1000"));
  });

  it("do not send again what a killed run sent, while the mirror does not show it", async () => {
    const { gateways, ...mainnet } = await project.asMainnet({ isLive: false });
    const wanted = (await project.bridges.goliath.reserve()) + parseEther("10");
    const args = { upTo: `${wanted / 10n ** 18n}` };
    await makeRealistic(project.chains.goliath, { ...QUICK, mirrorLagMs: 3_600_000 });
    gateways.goliath.intercept = (request, forward) =>
      gateways.goliath.broadcasts.length > 0 ? Promise.reject(new Error("cut")) : forward(request);
    await mainnet.error("bridge:fund-reserve", args);

    gateways.goliath.intercept = undefined;
    expect(await mainnet.error("bridge:fund-reserve", args)).to.contain("has a transaction waiting on goliath");
    await makeRealistic(project.chains.goliath, false);
    expect((await mainnet.json("bridge:fund-reserve", args)).status).to.equal("unchanged");
    expect(await project.bridges.goliath.reserve()).to.equal(wanted);

    await mainnet.json("bridge:fund-reserve", { amount: "1" });
    expect(readdirSync(join(project.root, "deployments.local"))).to.eql([]);
  });
});

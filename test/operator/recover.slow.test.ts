import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { expect } from "chai";
import { computeAddress, parseEther, ZeroAddress } from "ethers";

import { readJson, revertAfterEach, startProject } from "./support";
import { BOB, NEW_ATTESTER, remedies, theftOn, THIEF, usd } from "./theft";

describe("bridge:recover on two chains", () => {
  let project, ethereum, goliath, theft, hand, honest, remote;
  before(async () => {
    project = await startProject();
    ({ ethereum, goliath } = project.bridges);
    ({ hand, honest } = theft = theftOn(project));
    await hand.cross("ethereum", "USDC", usd(1000));
    await theft.giveUsdc(computeAddress(project.keys.owner), usd(1000));
    remote = await project.asMainnet({ isLive: false });
  });
  after(() => project.close());
  revertAfterEach(() => project);
  afterEach(() => Object.values(remote.gateways).forEach((gateway) => (gateway["intercept"] = undefined)));

  const withdraw = (net) => hand.send("goliath", "USDC", usd(net + 5), { fee: usd(5), net: usd(net), recipient: BOB });

  it("undoes forged payouts, holds and returns in four commands, and pays each real transfer once", async () => {
    const [displaced, deposit] = [await withdraw(20), await hand.send("ethereum", "USDC", usd(50), { recipient: BOB })];
    await hand.deliver({ ...displaced, amount: usd(7), recipient: THIEF });
    await hand.deliver({ ...deposit, amount: usd(9), recipient: THIEF });
    const wayBack = await hand.sendBack({ ...displaced, nonce: displaced.nonce + 1n }, { sender: THIEF });
    await goliath.setRateLimit(0, deposit.token, usd(100), 1);
    await hand.deliver({ ...deposit, nonce: deposit.nonce + 5n, amount: usd(9000), recipient: THIEF });

    await project.json("bridge:pause");
    await project.json("bridge:set-attesters", { attesters: NEW_ATTESTER.address });
    const report = await theft.recover({ topUp: true });
    expect(remedies(report)).to.deep.equal([
      ["free", "ethereum", displaced.nonce],
      ["free", "ethereum", displaced.nonce + 1n],
      ["free", "goliath", deposit.nonce],
      ["free", "goliath", deposit.nonce + 5n],
      ["retire", "goliath", wayBack.nonce],
    ]);
    expect(report.shortfalls.map(({ amount }) => amount)).to.deep.equal([String(usd(7 + 9))]);
    expect(report.text)
      .to.contain("NOT for a reorg")
      .and.to.match(new RegExp(`still owed them:\n.*sent 20 USDC +${BOB}`));
    await project.json("bridge:unpause");

    for (const transfer of [displaced, deposit, wayBack, await withdraw(30)]) await honest.deliver(transfer);
    const balances = [BOB, THIEF].flatMap((account) => project.names.map((chain) => theft.usdcOf(chain, account)));
    expect(await Promise.all(balances)).to.deep.equal([usd(50), usd(50), usd(7), usd(9)]);
    await theft.expectBalanced();
  });

  it("says what BridgeLock is short of, sets its figure once it has that, and never frees a real payout", async () => {
    const real = await withdraw(20);
    await hand.deliver({ ...real, recipient: THIEF });
    await theft.stop();
    const first = await theft.recover();
    expect([first.ok, first.calls.length]).to.deep.equal([false, 1]);
    expect(first.left[0]).to.contain("is short of 20 USDC");
    await theft.giveUsdc(ethereum.target, usd(20));
    expect((await theft.recover()).calls.map(({ summary }) => summary)).to.deep.equal([
      "Set what is locked to 1,000.0 USDC with goliath",
    ]);
    expect((await project.json("bridge:backfill")).status).to.equal("unchanged");

    await theft.resume();
    await honest.deliver(real);
    await theft.stop();
    expect(await theft.recover()).to.include({ ok: true, status: "unchanged" });
  });

  it("refuses while a bridge is not paused both ways, or still has the thief's attesters", async () => {
    await hand.deliver({ ...(await withdraw(20)), recipient: THIEF });
    await ethereum.pause(true, true);
    await goliath.pause(false, true);
    expect(await project.error("bridge:recover")).to.contain("goliath is not paused both ways");
    await goliath.pause(true, true);
    expect(await project.error("bridge:recover")).to.contain("Replace them with bridge:set-attesters first");
    expect((await theft.recover({ dryRun: true })).status).to.equal("planned");
  });

  it("refuses while the thief's keys surely still count, and warns of any that remains", async () => {
    const stolen = computeAddress(project.keys.attester);
    await hand.deliver({ ...(await withdraw(20)), recipient: THIEF });
    await project.json("bridge:pause");
    await project.json("bridge:set-attesters", { add: NEW_ATTESTER.address });
    expect(await project.error("bridge:recover")).to.contain("ethereum still has the attesters who signed the forgery");

    await project.json("bridge:set-attesters", { threshold: "2" });
    const report = await theft.recover({ topUp: true });
    expect(report.status).to.equal("sent");
    expect(report.text).to.contain(`attested when the forgeries were signed, and still do: ${stolen}`);
  });

  it("waits on a live network until Ethereum's pause has its confirmations", async () => {
    const live = await project.asMainnet();
    await theft.stop();
    expect(await live.error("bridge:recover")).to.contain("The pause on ethereum does not have its 12 confirmations");
    await project.providers.ethereum.send("hardhat_mine", ["0xa"]);
    expect((await theft.recover({}, live)).status).to.equal("unchanged");
  });

  it("makes no call to Goliath for each of many forgeries, and splits their correction", async () => {
    const real = await hand.cross("ethereum", "USDC", usd(1));
    const payouts = Array.from({ length: 101 }, (_, index) => ({
      ...real,
      nonce: real.nonce + BigInt(index + 1),
      amount: 1n,
    }));
    await hand.deliver(...payouts);
    await theft.stop();
    let calls = 0;
    remote.gateways.goliath.intercept = ({ method }) => void (method === "eth_call" && calls++);
    const report = await theft.recover({ dryRun: true }, remote);
    expect(report.calls.map(({ summary }) => summary.split(" of ")[0])).to.deep.equal([
      "Free 100 and retire 0",
      "Free 1 and retire 0",
    ]);
    expect(calls).to.be.below(25);
  });

  it("leaves a real transfer that the thief returned to its true sender", async () => {
    await hand.sendBack(await withdraw(20));
    await theft.stop();
    expect(await theft.recover()).to.deep.include({ status: "unchanged", forgeries: [], offspring: [] });
  });

  it("writes a Safe file that is marked as for one use, and makes good the coin too", async () => {
    const real = await hand.cross("ethereum", "ETH", parseEther("2"));
    await hand.deliver({ ...real, nonce: real.nonce + 1n, recipient: THIEF });
    await theft.stop();
    const { safeFiles, text } = await theft.recover({ safe: true, topUp: true });
    const [home, away] = safeFiles.map(readJson);
    expect(home.transactions[0].value).to.equal(String(parseEther("2")));
    expect(away.meta.description).to.contain("ONCE ONLY");
    expect(text).to.contain("once, and before any unpause");
    expect(await goliath.isFinalized(0, real.nonce + 1n)).to.equal(true);
    await project.sendSafeFile(safeFiles[1]);
    expect(await goliath.isFinalized(0, real.nonce + 1n)).to.equal(false);
  });

  it("frees a withdrawal by intent only for a wrong amount, or when the operator names it, and never on the API's word", async () => {
    await hand.cross("ethereum", "XCN", parseEther("90000"));
    const byIntent = async (changes) => {
      const { nextNonce: nonce, remoteToken: token } = await goliath.routes(0, ZeroAddress);
      const sender = project.signer("goliath", project.accounts[0].privateKey);
      const { logs } = await (await sender.sendTransaction({ to: goliath.target, value: parseEther("6000") })).wait();
      const payout = { origin: "goliath", nonce, token, amount: parseEther("5000"), recipient: BOB, ...changes };
      await hand.deliver(payout);
      const [{ transactionHash }] = await ethereum.queryFilter("FinTransfer", "latest");
      return { ...payout, id: logs[0].topics[1], name: `${transactionHash}:${nonce}` };
    };
    const [paid, diverted, short] = [
      await byIntent({}),
      await byIntent({ recipient: THIEF }),
      await byIntent({ amount: 10n ** 10n }),
    ];
    await theft.stop();
    const alone = await theft.recover({ dryRun: true });
    expect(remedies(alone)).to.deep.equal([["free", "ethereum", short.nonce]]);
    expect(alone.unchecked.map(({ nonce }) => BigInt(nonce))).to.deep.equal([paid.nonce, diverted.nonce]);
    expect(alone.text).to.contain("cannot be checked from the chains");

    const api = createServer((request, response) => {
      const transferId = new URL(request.url, "http://127.0.0.1").searchParams.get("withdrawId");
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify({ status: "FAILED", transferId, recipient: BOB }));
    });
    await new Promise<void>((resolve) => api.listen(0, "127.0.0.1", resolve));
    const url = `http://127.0.0.1:${(api.address() as AddressInfo).port}/api/v1`;
    const informed = await theft.recover({ api: url }).finally(() => api.close());
    expect(remedies(informed)).to.deep.equal([["free", "ethereum", short.nonce]]);
    expect(await ethereum.isFinalized(128, diverted.nonce)).to.equal(true);
    expect(informed.left.at(-1)).to.contain(`the API has ${BOB}`).and.to.contain(`--diverted ${diverted.name}`);

    expect(await project.error("bridge:recover", { diverted: `${diverted.name}0` })).to.contain(
      "is no payout of a withdrawal by intent",
    );
    expect(await project.error("bridge:recover", { diverted: String(diverted.nonce) })).to.contain("expected");
    const named = await theft.recover({ diverted: diverted.name });
    expect(remedies(named)).to.deep.equal([["free", "ethereum", diverted.nonce]]);
    expect(await ethereum.isFinalized(128, paid.nonce)).to.equal(true);

    await theft.resume();
    await honest.deliver({ ...diverted, recipient: BOB });
    await theft.stop();
    expect(remedies(await theft.recover({ diverted: diverted.name }))).to.deep.equal([]);
  });

  describe("with a node that answers with no logs for the newest blocks", () => {
    function hideLogsAfter(chain, block) {
      remote.gateways[chain].intercept = (request, forward) =>
        request.method === "eth_getLogs"
          ? forward(request).then(({ result }) => ({
              result: result.filter((log) => Number(log.blockNumber) <= block),
            }))
          : undefined;
    }
    const head = (chain) => project.providers[chain].getBlockNumber();

    it("does not take a real payout for a forgery", async () => {
      hideLogsAfter("goliath", await head("goliath"));
      const real = await hand.deliver(await withdraw(20));
      await theft.stop();
      expect(await remote.error("bridge:recover")).to.contain("The logs on goliath do not add up");
      expect(await ethereum.isFinalized(128, real.nonce)).to.equal(true);
    });

    it("does not free a nonce again that has been paid rightly since, though the amounts cancel", async () => {
      const real = await withdraw(20);
      await hand.deliver({ ...real, recipient: THIEF });
      await theft.stop();
      hideLogsAfter("ethereum", await head("ethereum"));
      await theft.recover({ topUp: true });
      await theft.resume();
      await honest.deliver(real);
      await theft.stop();
      expect(await remote.error("bridge:recover")).to.contain("The logs on ethereum lack its last suspension");
    });
  });

  it("bridge:suspend-holds keeps a hold from being paid until it is delivered again, and bridge:retry says so", async () => {
    expect((await project.json("bridge:suspend-holds")).status).to.equal("unchanged");
    await goliath.setRateLimit(0, project.deployment.goliath.tokens.USDC, 0, 60);
    const held = await hand.cross("ethereum", "USDC", usd(3), { recipient: BOB });
    await goliath.setRateLimit(0, held.token, usd(10), 60);
    expect((await project.json("bridge:suspend-holds")).calls.map(({ chain }) => chain)).to.deep.equal(["goliath"]);
    expect(await project.error("bridge:retry", { transfer: held.hash })).to.contain(
      "the attesters must deliver it again",
    );
    await hand.deliver(held);
    expect(await theft.usdcOf("goliath", BOB)).to.equal(usd(3));
    await theft.expectBalanced();
  });

  it("bridge:retry pays as many holds early as a raised limit has room for", async () => {
    await goliath.setRateLimit(0, project.deployment.goliath.tokens.USDC, 0, 86_400);
    const held = await hand.cross("ethereum", "USDC", usd(6), { recipient: BOB });
    await hand.cross("ethereum", "USDC", usd(6), { recipient: BOB });
    await goliath.setRateLimit(0, held.token, usd(10), 86_400);
    const { holds } = await project.json("bridge:retry", { all: true });
    expect(holds[1].obstacle).to.contain("or until the limit has room");
    expect(await theft.usdcOf("goliath", BOB)).to.equal(usd(6));
  });
});

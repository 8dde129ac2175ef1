import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { HDNodeWallet, parseEther, toQuantity, Wallet } from "ethers";

import { startAnvil } from "../../scripts/harness/anvil";
import { CliProcess } from "../../scripts/harness/cli-process";
import { HARDHAT_PHRASE } from "../../src/deployment/development-keys";
import { startAttester } from "../../src/relayer";
import { DAY, on, refusal, usdc, useFaultRig, watchSends } from "./faults/fixture";
import { CONFIRMATIONS, newAddress } from "./rig";

/** Anvil signs for these two. No test gives their keys to a relayer. */
const [SUBMITTER, ATTESTER] = [0, 1].map(
  (index) => HDNodeWallet.fromPhrase(HARDHAT_PHRASE, undefined, `m/44'/60'/0'/0/${index}`).address,
);

describe("relayer: keys outside the process", () => {
  let [rig, anvils, signers, recipient] = [];
  before(async () => (anvils = await Promise.all([1, 327].map((chainId) => startAnvil({ chainId })))));
  after(() => Promise.all(anvils.map((anvil) => anvil.close())));
  useFaultRig((made) => (rig = made));
  beforeEach(async () => {
    recipient = newAddress();
    signers = { 1: await rig.proxy("ethereum", anvils[0].url), 327: await rig.proxy("goliath", anvils[1].url) };
    for (const bridge of Object.values(rig.owner)) await bridge.setAttesters([ATTESTER], 1);
    await rig.ethereum.rpc("hardhat_setBalance", SUBMITTER, toQuantity(parseEther("10")));
    await rig.mint.runner.sendTransaction({ to: SUBMITTER, value: parseEther("1000") });
  });

  const remoteKeys = () => ({
    submitterKey: { signer: { 1: signers[1].url, 327: signers[327].url }, address: SUBMITTER },
    attesterKey: { signer: signers[1].url, address: ATTESTER },
  });
  const deposit = () => rig.lock.deposit(rig.usdc, 5n, recipient);

  it("delivers both ways, and returns a transfer, with keys that the config file only names", async () => {
    const { submitterKey, attesterKey } = remoteKeys();
    const options = rig.options({
      submitterKey: { ...submitterKey, signer: { ...submitterKey.signer, 1: { env: "SIGNER_URL" } } },
      attesterKey,
      logLevel: "info",
    });
    const path = join(rig.directory, "remote.json");
    writeFileSync(path, JSON.stringify(options));
    const command = new CliProcess(["relay", "--config", path], { SIGNER_URL: signers[1].url });
    rig.relayer = { url: await command.url, stop: () => command.kill("SIGKILL") };

    await rig.reaches(await deposit(), "COMPLETED");
    await rig.reaches(await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1), "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990"));

    const withoutIntent = await rig.payXcn(parseEther("7000"));
    await rig.reaches(withoutIntent, "DELAYED");
    await rig.advanceTime(8 * DAY);
    await rig.reaches(withoutIntent, "EXPIRED");
  });

  it("starts while the signers are down, says why money waits, and delivers once they are back", async () => {
    for (const signer of Object.values<{ fault }>(signers)) signer.fault = () => "bad gateway";
    await rig.start(remoteKeys());
    const waiting = await deposit();
    await rig.complains(/own key: The signer of attesterKey: eth_accounts got HTTP 502/);
    await rig.complains(/Nothing can be sent on goliath. The signer of submitterKey: eth_accounts got HTTP 502/);
    await rig.reaches(waiting, "AWAITING_RELAY");

    signers[1].fault = undefined;
    await rig.keepsFailing("deliver to goliath");
    signers[327].fault = undefined;
    await rig.reaches(waiting, "COMPLETED");
    await rig.healthy();
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
  });

  it("broadcasts nothing that a signer has changed", async () => {
    const sent = watchSends(rig.nodes.goliath);
    signers[327].fault = on("eth_signTransaction", ({ method, params: [transaction] }, forward) =>
      forward({ method, params: [{ ...transaction, to: recipient }] }),
    );
    await rig.start(remoteKeys());
    const waiting = await deposit();
    await rig.mineUntil("two requests", () => signers[327].count("eth_signTransaction") >= 2);
    expect(sent).to.eql([]);

    signers[327].fault = undefined;
    await rig.reaches(waiting, "COMPLETED");
  });

  it("lets an attester use one, and passes the reason for its outage on to the relayer's health", async () => {
    const attester = await startAttester({
      deployment: rig.deployment,
      database: join(rig.directory, "attester.sqlite"),
      attesterKey: { ...remoteKeys().attesterKey, token: "SECRET-token" },
      chains: { ethereum: { confirmations: CONFIRMATIONS } },
      api: { port: 0 },
      pollIntervalMs: 50,
      logLevel: "silent",
    });
    try {
      await rig.start({ attesterKey: undefined, attesters: [{ url: attester.url }] });
      await rig.reaches(await deposit(), "COMPLETED");
      signers[1].fault = () => refusal("SECRET-token has expired");
      await rig.complains(/attester 1: .*The signer of attesterKey: eth_accounts was refused \(\*\*\* has expired\)/);
    } finally {
      await attester.stop();
    }
  });

  it("attests with any ethers Signer", async () => {
    const wallet = Wallet.createRandom();
    await rig.owner.mint.setAttesters([wallet.address], 1);
    await rig.start({ attesterKey: wallet });
    await rig.reaches(await deposit(), "COMPLETED");
  });
});

import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

import { expect } from "chai";
import { parseEther, Transaction } from "ethers";

import { readParameters } from "../../src/deployment/parameters";
import { startAttester, startRelayer } from "../../src/relayer";
import { readRoutes } from "../../src/sdk/bridge-contract";
import { HARDHAT } from "../e2e/devnet-process";
import { newAddress } from "../relayer/rig";
import { describeAgainstRelease, fromRelease, RELEASED_ROOT, ROOT } from "./checkout";

describeAgainstRelease("what the release wrote opens whole", () => {
  it("a relayer's and an attester's database, and both carry on from there", async () => {
    const rig = await fromRelease("test/relayer/rig").createRig();
    let attester;
    const start = async (services) => {
      const { deployment, chains, attesterKey, pollIntervalMs, logLevel } = rig.options();
      const database = join(rig.directory, "attester.sqlite");
      const common = { deployment, chains, attesterKey, pollIntervalMs, logLevel };
      attester = await services.startAttester({ ...common, database, api: { port: 0 } });
      const options = rig.options({ attesterKey: undefined, attesters: [{ url: attester.url }] });
      rig.relayer = await services.startRelayer(options);
    };
    const stop = () => Promise.all([rig.stop(), attester?.stop()]);
    const history = async () => (await rig.api(`/bridge/history?address=${rig.user.address}`)).body;
    const promise = async (recipientAddress, amount) => {
      const intent = await rig.signIntent({ recipientAddress, amountAtomic: parseEther(amount) });
      expect((await rig.api("/bridge/xcn-withdraw-intent", intent)).status).to.equal(200);
      return intent;
    };
    try {
      await start(fromRelease("src/relayer"));
      await rig.reaches(await rig.lock.deposit(rig.xcn, parseEther("50000"), rig.user.address), "COMPLETED");
      const spent = await promise(newAddress(), "6000");
      await rig.reaches(await rig.payXcn(parseEther("6000")), "COMPLETED");
      await rig.owner.mint.setRouteOpen(0, rig.bridgedUsdc, true, false);
      const stuck = await rig.lock.deposit(rig.usdc, 5n, newAddress());
      await rig.reaches(stuck, "DELAYED");
      const unpaid = await promise(newAddress(), "7000");
      const before = await history();
      await stop();

      await start({ startAttester, startRelayer });
      const after = await history();
      expect(after.operations).to.have.length(3);
      for (const [index, operation] of before.operations.entries())
        expect(after.operations[index]).to.deep.include(operation);

      await rig.reaches(await rig.payXcn(parseEther("7000")), "COMPLETED");
      expect(await rig.xcn.balanceOf(unpaid.recipientAddress)).to.equal(parseEther("6000"));
      await rig.owner.mint.setRouteOpen(0, rig.bridgedUsdc, true, true);
      await rig.reaches(stuck, "COMPLETED");

      // Only the attester's database knows that this intent has paid a transfer.
      const again = await rig.reaches(await rig.payXcn(parseEther("6000")), "DELAYED");
      await rig.caughtUp(attester);
      const claim = {
        nonce: again.originNonce,
        token: rig.xcn.target,
        amount: `${parseEther("5000")}`,
        recipient: spent.recipientAddress,
        intent: spent,
      };
      const body = JSON.stringify({ kind: "batch", origin: "goliath", destination: "ethereum", claims: [claim] });
      const request = { method: "POST", headers: { "content-type": "application/json" }, body };
      expect((await (await fetch(`${attester.url}/v1/sign`, request)).json()).spent).to.deep.equal([again.originNonce]);
    } finally {
      await stop();
      await rig.close();
    }
  });

  it("its parameter files", () => {
    const { readParameters: readAsReleased } = fromRelease("src/deployment/parameters");
    const directory = mkdtempSync(join(tmpdir(), "parameters-"));
    try {
      for (const pair of [
        ["ethereum", "goliath"],
        ["sepolia", "goliathTestnet"],
      ]) {
        const [ethereum, goliath] = pair.map((name) => {
          const text = readFileSync(join(RELEASED_ROOT, "deploy", "parameters", `${name}.json`), "utf8");
          writeFileSync(join(directory, `${name}.json`), text.replaceAll("REPLACE_ME", newAddress));
          return join(directory, `${name}.json`);
        });
        const [released, current] = [readAsReleased, readParameters].map((read) => read({ ethereum, goliath }));
        for (const side of ["ethereum", "goliath"]) expect(current[side]).to.deep.include(released[side]);
      }
    } finally {
      rmSync(directory, { recursive: true });
    }
  });

  it("the records of a deployment that it was killed in the middle of, which is then finished", async () => {
    const stage = await fromRelease("test/deployment/support").startStage({ isLive: false });
    const deploy = async (network) => {
      const [command, ...args] = [...HARDHAT, "deploy", "--no-compile", "--tags", "bridge", "--network", network];
      const env = { PATH: process.env.PATH, HOME: process.env.HOME, ...stage.variables };
      return (await promisify(execFile)(command, args, { cwd: ROOT, env })).stdout.trim().split("\n").at(-1);
    };
    try {
      await stage.deploy("ethereum");
      const { broadcasts } = stage.gateways.goliath;
      const isFunded = () => broadcasts.some((raw) => Transaction.from(raw).value > 0n);
      stage.gateways.goliath.intercept = () => (isFunded() ? Promise.reject(new Error("cut")) : undefined);
      await expect(stage.deploy("goliath")).to.be.rejected;
      stage.gateways.goliath.intercept = undefined;
      const written = { ethereum: stage.read("ethereum.record.json"), goliath: stage.read("goliath.record.json") };
      expect(written.goliath.pending).to.not.equal(undefined);

      for (const network of ["goliath", "ethereum", "goliath"]) await deploy(network);
      for (const side of ["ethereum", "goliath"]) {
        await stage.sendSafeFile(side);
        expect(stage.read(`${side}.record.json`).contracts).to.deep.equal(written[side].contracts);
        expect((await readRoutes(stage.bridge(side))).filter((route) => route.isOutboundOpen)).to.have.length(3);
      }
      expect(await stage.bridge("goliath").reserve()).to.equal(parseEther("1234.5"));
      expect(await deploy("goliath")).to.match(/^Done/);
    } finally {
      await stage.close();
    }
  });
});

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "chai";

import { startRelayer } from "../../../src/relayer";
import { newAddress, until } from "../rig";
import { useFaultRig } from "./fixture";

const DISK_BYTES = 16 * 2 ** 20;

describe("relayer: a full disk (needs the right to mount a tmpfs)", () => {
  let [rig, disk, replica] = [];
  before(function () {
    disk = mkdtempSync(join(tmpdir(), "small-disk-"));
    if (spawnSync("mount", ["-t", "tmpfs", "-o", `size=${DISK_BYTES}`, "tmpfs", disk]).status !== 0) this.skip();
  });
  after(() => {
    // Lazily, since the library may keep the database open.
    spawnSync("umount", ["-l", disk]);
    rmSync(disk, { recursive: true });
  });
  useFaultRig((made) => (rig = made));

  afterEach(() => replica?.stop());

  it("is named by health on every replica and by the transfers that wait, which are paid once there is room", async () => {
    const options = { database: join(disk, "relayer.sqlite"), rpcTimeoutMs: 500, overdueAfterMs: 1_000 };
    await rig.start(options);
    replica = await startRelayer(rig.options(options));
    const recipient = newAddress();
    const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
    await until("the deposit to be indexed", () => rig.operation(deposit));

    const filler = join(disk, "filler");
    expect(() => writeFileSync(filler, Buffer.alloc(DISK_BYTES))).to.throw(/ENOSPC/);
    const words = "The database cannot be written to: database or disk is full";
    for (const { url } of [rig.relayer, replica]) {
      let problems;
      await until(
        () => `the disk to be named, but the problems are ${problems}`,
        async () => (problems = (await (await fetch(`${url}/health`)).json()).problems).includes(words),
      );
    }
    await until("the transfer's reason", async () => (await rig.operation(deposit)).error?.includes(words));

    await replica.stop();
    rmSync(filler);
    await rig.reaches(deposit, "COMPLETED");
    await rig.healthy();
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
  });
});

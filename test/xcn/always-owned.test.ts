import { expect } from "chai";
import { ethers } from "hardhat";

for (const name of ["XcnReceiver", "XcnPayout"]) {
  describe(`${name}'s ownership`, () => {
    it("starts with the deployer, and moves only when the successor accepts", async () => {
      const [deployer, successor] = await ethers.getSigners();
      const contract = await ethers.deployContract(name);
      await contract.transferOwnership(successor);
      expect(await contract.owner()).to.equal(deployer);
      await contract.connect(successor).acceptOwnership();
      expect(await contract.owner()).to.equal(successor);
    });

    it("cannot be given up", async () => {
      const contract = await ethers.deployContract(name);
      await expect(contract.renounceOwnership()).to.be.revertedWithCustomError(contract, "OwnershipRequired");
    });
  });
}

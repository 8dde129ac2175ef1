import { expect } from "chai";
import { ethers } from "hardhat";

it("shows 1.5 XCN with 8 decimals inside the EVM, and with 18 over JSON-RPC", async () => {
  const vault = await ethers.deployContract("Vault");
  await vault.deposit({ value: ethers.parseEther("1.5") });

  expect(await vault.totalHeld()).to.equal(150_000_000n); // address(this).balance
  expect(await ethers.provider.getBalance(vault)).to.equal(1_500_000_000_000_000_000n);
});

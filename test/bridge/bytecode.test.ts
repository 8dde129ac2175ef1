import { expect } from "chai";
import { dataLength, EventFragment, FunctionFragment, Interface } from "ethers";
import { artifacts } from "hardhat";

import released from "../../fixtures/released/contracts.json";
import { BridgeLock__factory, BridgeMint__factory } from "../../typechain-types";
import { ATTESTERS, deployBridge, IS_COVERAGE, loadWorld, OWNER } from "./support/world";

/** What existing apps and Omni Bridge's clients call and decode, with the selector or the topic's ends where published. */
const SHARED = [
  [
    "function initTransfer(address tokenAddress, uint128 amount, uint128 fee, uint128 nativeFee, string recipient, string message) payable",
    /^0xdeb915b8$/,
  ],
  [
    "function finTransfer(bytes signatureData, (uint64 destinationNonce, uint8 originChain, uint64 originNonce, address tokenAddress, uint128 amount, address recipient, string feeRecipient) payload)",
    /^0xea3418bb$/,
  ],
  [
    "event InitTransfer(address indexed sender, address indexed tokenAddress, uint64 indexed originNonce, uint128 amount, uint128 fee, uint128 nativeFee, string recipient, string message)",
    /^0xaa7e1f77.*b88c$/,
  ],
  [
    "event FinTransfer(uint8 indexed originChain, uint64 indexed originNonce, address tokenAddress, uint128 amount, address recipient, string feeRecipient)",
    /^0x149a9b48.*fc3c$/,
  ],
];
const PUBLISHED = {
  BridgeLock: [
    ...SHARED,
    ["function deposit(address token, uint256 amount, address destinationAddress) returns (bytes32 depositId)"],
    ["function depositNative(address destinationAddress) payable returns (bytes32 depositId)"],
    ["function logMetadata(address tokenAddress)", /^0x31f57d22$/],
    [
      "event Deposit(bytes32 indexed depositId, address indexed token, address indexed sender, address destinationAddress, uint256 amount, uint64 timestamp, uint64 sourceChainId)",
    ],
    [
      "event LogMetadata(address indexed tokenAddress, string name, string symbol, uint8 decimals)",
      /^0x1fdd96b7.*fe18$/,
    ],
  ],
  BridgeMint: [
    ...SHARED,
    [
      "function burn(address token, uint256 amount, address destinationAddress, uint64 destinationChainId) returns (bytes32 withdrawId)",
    ],
    [
      "function deployToken(bytes signatureData, (string token, string name, string symbol, uint8 decimals) metadata) returns (address)",
      /^0xa89aa923$/,
    ],
    ["function nearToEthToken(string originToken) view returns (address)", /^0xa040f353$/],
    [
      "event Withdraw(bytes32 indexed withdrawId, address indexed token, address indexed sender, address destinationAddress, uint256 amount, uint64 timestamp, uint64 sourceChainId, uint64 destinationChainId)",
    ],
    [
      "event DeployToken(address indexed tokenAddress, string token, string name, string symbol, uint8 decimals, uint8 originDecimals)",
      /^0x2393a0dc.*0759$/,
    ],
  ],
};

for (const [name, published] of Object.entries(PUBLISHED)) {
  describe(`${name}: the compiled contract`, () => {
    it("has the published functions and events, with their names, indexing, selectors and topics", async () => {
      const ours = new Interface((await artifacts.readArtifact(name)).abi).format();
      for (const [declaration, pattern] of published) {
        expect(ours).to.include(declaration);
        if (pattern === undefined) continue;
        const isEvent = declaration.startsWith("event");
        expect(
          isEvent ? EventFragment.from(declaration).topicHash : FunctionFragment.from(declaration).selector,
        ).to.match(pattern);
      }
    });

    it("has every entry of version 1's ABI as it was, and no name twice", async () => {
      const { abi } = await artifacts.readArtifact(name);
      expect(abi).to.include.deep.members(released[name].abi);
      const names = abi.map(({ type, name }) => `${type} ${name}`);
      expect(names).to.have.length(new Set(names).size);
    });

    it("is deployed by its factory with version 1's arguments, in two thirds of Goliath's 15,000,000 gas", async function () {
      if (IS_COVERAGE) this.skip();
      const { lock, mint } = await loadWorld();
      const [{ chain }, Factory] = name === "BridgeLock" ? [lock, BridgeLock__factory] : [mint, BridgeMint__factory];
      const bridge = await deployBridge(chain, {}, (_, ...args) => new Factory(chain.signer(OWNER)).deploy(...args));
      expect((await bridge.deploymentTransaction().wait()).gasUsed).to.be.below(10_000_000);
      expect(await bridge.getAttesters()).to.deep.equal(ATTESTERS.map(({ address }) => address));
    });

    it("leaves 3,000 bytes under the limits on runtime code (EIP-170) and on creation code (EIP-3860)", async function () {
      if (IS_COVERAGE) this.skip();
      const { bytecode, deployedBytecode } = await artifacts.readArtifact(name);
      expect(dataLength(deployedBytecode)).to.be.at.most(24_576 - 3000);
      expect(dataLength(bytecode)).to.be.at.most(49_152 - 3000);
    });
  });
}

describe("BridgedToken: the compiled contract", () => {
  it("is version 1's, so that a successor can take over the tokens of either", async function () {
    if (IS_COVERAGE) this.skip();
    const { abi, bytecode } = await artifacts.readArtifact("BridgedToken");
    expect({ abi, bytecode }).to.deep.equal(released.BridgedToken);
  });
});

// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

import {AnyNamePermit} from "./base/AnyNamePermit.sol";

/// @title A token's form away from home: an ERC-20 with EIP-2612 permit, which only its bridge mints and burns
contract BridgedToken is AnyNamePermit {
    uint8 private immutable DECIMALS;

    address public bridge;

    event BridgeSet(address indexed bridge);

    error NotBridge(address caller);

    modifier onlyBridge() {
        require(msg.sender == bridge, NotBridge(msg.sender));
        _;
    }

    constructor(string memory name_, string memory symbol_, uint8 decimals_, address bridge_) ERC20(name_, symbol_) {
        DECIMALS = decimals_;
        bridge = bridge_;
        emit BridgeSet(bridge_);
    }

    function mint(address to, uint256 amount) external onlyBridge {
        _mint(to, amount);
    }

    /// @notice Spends `amount` of the bridge's allowance: `fee` of it goes to the bridge, and the rest is burned.
    function burnFrom(address account, uint256 amount, uint256 fee) external onlyBridge {
        _spendAllowance(account, msg.sender, amount);
        _burn(account, amount - fee);
        if (fee != 0) _transfer(account, msg.sender, fee);
    }

    /// @notice Hands minting to the bridge's successor.
    function setBridge(address successor) external onlyBridge {
        bridge = successor;
        emit BridgeSet(successor);
    }

    function decimals() public view override returns (uint8) {
        return DECIMALS;
    }
}

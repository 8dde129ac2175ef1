// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// @title USDC and XCN on the devnet's Ethereum, which anyone can mint
contract DevnetToken is ERC20 {
    uint8 private immutable DECIMALS;

    constructor(string memory name_, string memory symbol_, uint8 decimals_) ERC20(name_, symbol_) {
        DECIMALS = decimals_;
    }

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function decimals() public view override returns (uint8) {
        return DECIMALS;
    }

    /// @dev Apps look for this string, which the public bridge documents, where OpenZeppelin has a custom error.
    function _spendAllowance(address owner, address spender, uint256 amount) internal override {
        require(allowance(owner, spender) >= amount, "ERC20: insufficient allowance");
        super._spendAllowance(owner, spender, amount);
    }
}

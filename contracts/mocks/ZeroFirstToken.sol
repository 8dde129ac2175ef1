// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// @title A token that, like USDT, will not change one non-zero allowance to another, and gives no reason
contract ZeroFirstToken is ERC20("Zero first", "ZERO") {
    function approve(address spender, uint256 amount) public override returns (bool) {
        // solhint-disable-next-line reason-string, gas-custom-errors
        require(amount == 0 || allowance(msg.sender, spender) == 0);
        return super.approve(spender, amount);
    }
}

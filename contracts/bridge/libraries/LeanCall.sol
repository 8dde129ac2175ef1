// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";

// solhint-disable no-inline-assembly

/// @title The calls that every transfer makes, each for 200 to 400 gas less than the compiler's own encoding
library LeanCall {
    /// @dev What `try` does for a function of up to three words that returns nothing. It does not check that `target`
    /// has code, and copies none of its answer.
    function attempt(
        address target,
        uint256 gasCap,
        bytes4 selector,
        uint256 first,
        uint256 second,
        uint256 third
    ) internal returns (bool isSuccess) {
        assembly ("memory-safe") {
            let data := mload(0x40)
            mstore(data, selector)
            mstore(add(data, 0x04), first)
            mstore(add(data, 0x24), second)
            mstore(add(data, 0x44), third)
            isSuccess := call(gasCap, target, 0, data, 0x64, 0, 0)
        }
    }

    /// @dev `IERC20(token).balanceOf(address(this))`. A failure, or an answer under a word, reverts with that answer.
    function ownBalance(address token) internal view returns (uint256 amount) {
        bytes4 selector = IERC20.balanceOf.selector;
        assembly ("memory-safe") {
            mstore(0x00, selector)
            mstore(0x04, address())
            let isSuccess := staticcall(gas(), token, 0x00, 0x24, 0x00, 0x20)
            if or(iszero(isSuccess), lt(returndatasize(), 0x20)) {
                let answer := mload(0x40)
                returndatacopy(answer, 0, returndatasize())
                revert(answer, returndatasize())
            }
            amount := mload(0x00)
        }
    }
}

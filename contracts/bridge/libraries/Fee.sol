// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The fee rule: round the amount down to the route's step, then the fee to the same step
/// @dev `npm run prove` checks this arithmetic for every amount, rate and step.
library Fee {
    uint256 internal constant BPS = 10_000;

    function roundDown(uint256 amount, uint256 step) internal pure returns (uint256) {
        // No remainder exceeds what it is taken from.
        unchecked {
            return amount - (amount % step);
        }
    }

    /// @dev The larger of `feeBps` of `gross` and `minFee`, rounded down.
    function charge(uint256 gross, uint256 feeBps, uint256 minFee, uint256 step) internal pure returns (uint256 fee) {
        // A gross has 128 bits and a rate 16.
        unchecked {
            fee = (gross * feeBps) / BPS;
        }
        return roundDown(fee < minFee ? minFee : fee, step);
    }
}

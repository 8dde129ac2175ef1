// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title What a route takes in: a bucket of `capacity` that refills evenly over `window` seconds
/// @dev It behaves as OpenZeppelin's `RateLimiter.RefillingBucket`, whose keyed entries and 512-bit arithmetic would
/// take BridgeMint over the 24 KB limit.
library Intake {
    /// @param firstNonce A copy of the route's latest `acceptRoute`. It shares the limit's slot, which every delivery
    /// reads anyway, and so saves a cold read.
    struct State {
        uint128 capacity;
        uint32 window;
        uint64 firstNonce;
        uint128 used;
        uint128 updatedAt;
    }

    function tryConsume(State storage intake, uint256 amount) internal returns (bool) {
        (uint256 room, uint256 used) = available(intake);
        if (amount > room) return false;
        // The sum is at most `capacity`.
        unchecked {
            (intake.used, intake.updatedAt) = (uint128(used + amount), uint128(block.timestamp));
        }
        return true;
    }

    /// @dev What has been used stays used, and the past is settled at the old rate.
    function setLimit(State storage intake, uint128 capacity, uint32 window) internal {
        tryConsume(intake, 0);
        (intake.capacity, intake.window) = (capacity, window);
    }

    /// @dev `used` can exceed a capacity that has since been lowered.
    function available(State storage intake) internal view returns (uint256 room, uint256 used) {
        (uint256 capacity, uint256 window) = (intake.capacity, intake.window);
        if (window == 0) return (0, 0);
        // Elapsed seconds by 128 bits of capacity cannot overflow.
        unchecked {
            uint256 refilled = ((block.timestamp - intake.updatedAt) * capacity) / window;
            if (intake.used > refilled) used = intake.used - refilled;
            if (capacity > used) room = capacity - used;
        }
    }
}

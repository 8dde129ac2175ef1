// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

/// @title What a route takes in: a bucket of `capacity` that refills evenly over `window` seconds
/// @dev A delivery reads and writes one slot, unless the limit is too wide for it. `used` never exceeds `capacity`.
library Intake {
    /// @param window Zero if the limit is in the wide fields, as one of 2^88 units or 194 days is.
    /// @param updatedAt The time's low 32 bits. Only differences are taken, so it may wrap.
    /// @param plainRouteId The latest id that `acceptRoute` accepted from its first sequence number, or zero. It is
    /// kept here because every delivery reads this slot anyway, and a nonce with this id needs no further look-up.
    struct State {
        uint88 capacity;
        uint88 used;
        uint24 window;
        uint32 updatedAt;
        uint24 plainRouteId;
        uint128 wideCapacity;
        uint128 wideUsed;
        uint32 wideWindow;
    }

    /// @dev Notes that `room`, which is at most the capacity, is left now.
    function setRoom(State storage intake, uint256 room) internal {
        unchecked {
            (uint256 capacity, uint256 window) = (intake.capacity, intake.window);
            if (window != 0) {
                (intake.used, intake.updatedAt) = (uint88(capacity - room), uint32(block.timestamp));
            } else {
                (intake.wideUsed, intake.updatedAt) = (uint128(intake.wideCapacity - room), uint32(block.timestamp));
            }
        }
    }

    /// @dev The past is settled at the old rate. What has been used stays used, up to the new capacity, so that a
    /// lowered limit is full again within its window.
    function setLimit(State storage intake, uint128 capacity, uint32 window) internal {
        (uint256 oldCapacity, , uint256 room) = read(intake);
        if (capacity <= type(uint88).max && window <= type(uint24).max) {
            (intake.capacity, intake.window) = (uint88(capacity), uint24(window));
        } else {
            (intake.wideCapacity, intake.wideWindow, intake.window) = (capacity, window, 0);
        }
        setRoom(intake, Math.saturatingSub(capacity, oldCapacity - room));
    }

    function read(State storage intake) internal view returns (uint256 capacity, uint256 window, uint256 room) {
        uint256 used;
        uint32 updatedAt;
        (capacity, used, window, updatedAt) = (intake.capacity, intake.used, intake.window, intake.updatedAt);
        if (window == 0) {
            (capacity, used, window) = (intake.wideCapacity, intake.wideUsed, intake.wideWindow);
            if (window == 0) return (0, 0, 0);
        }
        // 32 bits of seconds by 128 bits of capacity cannot overflow.
        unchecked {
            uint256 refilled = ((uint32(block.timestamp) - updatedAt) * capacity) / window;
            room = used > refilled ? capacity - (used - refilled) : capacity;
        }
    }
}

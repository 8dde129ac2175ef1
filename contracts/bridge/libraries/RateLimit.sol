// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

/// @title A bucket of `capacity` that refills evenly over `window` seconds
/// @dev It behaves as OpenZeppelin's `RateLimiter.RefillingBucket`, whose keyed entries and 512-bit arithmetic would
/// take BridgeMint over the 24 KB limit.
library RateLimit {
    struct Bucket {
        uint128 capacity;
        uint32 window;
        uint128 used;
        uint48 updatedAt;
    }

    function tryConsume(Bucket storage bucket, uint128 amount) internal returns (bool) {
        uint256 total = usedNow(bucket) + amount;
        if (total > bucket.capacity) return false;
        (bucket.used, bucket.updatedAt) = (uint128(total), uint48(block.timestamp));
        return true;
    }

    /// @dev What has been used stays used, and the past is settled at the old rate.
    function configure(Bucket storage bucket, uint128 capacity, uint32 window) internal {
        (bucket.used, bucket.updatedAt) = (uint128(usedNow(bucket)), uint48(block.timestamp));
        (bucket.capacity, bucket.window) = (capacity, window);
    }

    function usedNow(Bucket storage bucket) internal view returns (uint256) {
        if (bucket.window == 0) return 0;
        // 48 bits of time by 128 of capacity.
        unchecked {
            uint256 refilled = ((block.timestamp - bucket.updatedAt) * bucket.capacity) / bucket.window;
            return Math.saturatingSub(bucket.used, refilled);
        }
    }
}

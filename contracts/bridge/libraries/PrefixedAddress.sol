// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Strings} from "@openzeppelin/contracts/utils/Strings.sol";

import {IBridge} from "../interfaces/IBridge.sol";

/// @title Addresses written as `prefix:0x...`
library PrefixedAddress {
    /// @dev The length of `:0x` and 40 hex digits.
    uint256 private constant TAIL_LENGTH = 43;

    /// @dev Takes either letter case, and leaves checksums to the client.
    function parse(string calldata text) internal pure returns (bytes32 prefix, address account) {
        bytes calldata raw = bytes(text);
        require(raw.length > TAIL_LENGTH && raw.length <= TAIL_LENGTH + 32, IBridge.MalformedAddress());
        uint256 colon = raw.length - TAIL_LENGTH;
        bool isAddress;
        (isAddress, account) = Strings.tryParseAddress(string(raw[colon + 1:]));
        require(isAddress && raw[colon] == ":" && raw[colon - 1] != 0, IBridge.MalformedAddress());
        prefix = bytes32(raw[:colon]);
    }
}

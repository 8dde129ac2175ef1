// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title One bit for each inbound nonce, which is set once and never cleared
/// @dev OpenZeppelin's `BitMaps` would look the word up twice to learn whether a bit that it sets was set before.
library Marks {
    struct Set {
        mapping(uint256 index => Word) words;
    }

    struct Word {
        uint256 bits;
    }

    function add(Set storage marks, uint256 key) internal returns (bool isNew) {
        Word storage word = marks.words[key >> 8];
        uint256 bits = word.bits;
        uint256 bit = 1 << (key & 0xff);
        word.bits = bits | bit;
        return bits & bit == 0;
    }

    function has(Set storage marks, uint256 key) internal view returns (bool) {
        return marks.words[key >> 8].bits & (1 << (key & 0xff)) != 0;
    }
}

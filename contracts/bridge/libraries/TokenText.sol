// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";

/// @title A token's name or symbol, whether it is a `string` or, as in early tokens, a `bytes32`
library TokenText {
    function read(address token, bytes4 selector) internal view returns (string memory) {
        bytes memory answer = Address.functionStaticCall(token, abi.encodePacked(selector));
        if (answer.length != 32) return abi.decode(answer, (string));
        return string(Bytes.slice(answer, 0, Bytes.indexOf(answer, 0x00)));
    }
}

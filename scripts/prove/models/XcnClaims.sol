// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Xcn} from "contracts/xcn/Xcn.sol";

/// @title What the SMTChecker proves of the real `Xcn`, for every input
contract XcnClaims {
    uint256 private constant SCALE = 10_000_000_000;

    function roundTrip(uint256 amountTinyxcn) external pure {
        require(amountTinyxcn <= type(uint256).max / SCALE);
        uint256 amountRpc = Xcn.toRpc(amountTinyxcn);
        assert(amountRpc == amountTinyxcn * SCALE);
        assert(Xcn.dustRpc(amountRpc) == 0);
        assert(Xcn.toTinyxcnDown(amountRpc) == amountTinyxcn);
        assert(Xcn.toTinyxcnUp(amountRpc) == amountTinyxcn);
    }

    function roundingDown(uint256 amountRpc) external pure {
        uint256 dustRpc = Xcn.dustRpc(amountRpc);
        assert(dustRpc < SCALE);
        assert(Xcn.toTinyxcnDown(amountRpc) * SCALE + dustRpc == amountRpc);
    }

    function roundingUp(uint256 amountRpc) external pure {
        require(amountRpc <= type(uint256).max - SCALE);
        uint256 chargedRpc = Xcn.toTinyxcnUp(amountRpc) * SCALE;
        assert(chargedRpc >= amountRpc);
        assert(chargedRpc < amountRpc + SCALE);
    }

    function exactness(uint256 amountRpc) external pure {
        require(amountRpc % SCALE == 0);
        assert(Xcn.toTinyxcnExact(amountRpc) * SCALE == amountRpc);
    }
}

// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Fee} from "contracts/bridge/libraries/Fee.sol";

/// @title What the SMTChecker proves of the real `Fee`, for every amount, rate and step
contract FeeClaims {
    function rounding(uint256 amount, uint256 step) external pure {
        require(step != 0);
        uint256 gross = Fee.roundDown(amount, step);
        assert(gross <= amount);
        assert(amount - gross < step);
    }

    function charging(uint128 gross, uint16 feeBps, uint128 minFee, uint128 step) external pure {
        require(step != 0 && feeBps < 10_000);
        uint256 share = (uint256(gross) * feeBps) / 10_000;
        uint256 stated = share > minFee ? share : minFee;
        uint256 fee = Fee.charge(gross, feeBps, minFee, step);
        assert(fee <= stated);
        assert(stated - fee < step);
        assert(gross == 0 || minFee >= gross || fee < gross);
    }
}

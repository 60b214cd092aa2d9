# The wind resource files of NREL's System Advisor Model: rows of names, units and heights.
name: SAM SRW
signature: ^(?:(?:temperature|pressure|direction|speed),?){4,}\n.*\n[\d.,]+$
adjust: srw_heights

# The wind resource files of NREL's System Advisor Model: rows of names, units and heights.
name: SAM SRW
signature: ^(?:(?:temp\w*|pres\w*|dir\w*|speed|velocity),?){3,}\n.*\n[\d.,]+$
adjust: srw_heights

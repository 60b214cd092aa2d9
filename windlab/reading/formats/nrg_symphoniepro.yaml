# The text export of NRG Systems' SymphoniePRO logger.
name: NRG SymphoniePRO
signature: ^timestamp,ch\d+_

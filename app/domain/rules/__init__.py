"""The scheduling rules that the verifier and replanning share."""

"""The Commonwealth's counties and rating areas."""

"""What the server knows about one visitor: their document, their choices and their results."""

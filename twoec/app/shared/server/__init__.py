"""Starting the server, and the limits that it puts on visitors."""

"""What a picture is, as plain data, and the pictures of graphs and solutions that several pages show."""
